import { computed } from '@preact/signals';
import { CircleCheck, Info, Play, TriangleAlert } from 'lucide-preact';

import { findingsOf } from '../../../library/findings.ts';
import type { Finding } from '../../../shared/verdict.ts';
import { Button } from '../../controls/buttons.tsx';
import { isUnfinished, judgedResult, unitOf } from '../../state/derived.ts';
import { activity, withoutFlags } from '../../state/jobs.ts';
import { finish } from '../../state/reconstruct.ts';
import { actionsFor } from '../../state/remedies.ts';
import { type Scan, type State, state } from '../../state/state.ts';
import { showPlaces } from '../../tools/spotlight.ts';

const ICONS = { good: CircleCheck, note: Info, warning: TriangleAlert };
const ONE_THREAD =
  'This page runs on one thread, which is slower, because the browser gives it no shared memory.';

const busy = computed(() => !!activity.value);

/** What has a remedy is a warning here, where the remedy is one click away. */
export function pageFindings(now: State, scan: Scan): Finding[] {
  return findingsOf(scan, judgedResult(now), unitOf(now)).map((finding) => ({
    ...finding,
    tone: finding.remedy ? 'warning' : finding.tone,
    text: withoutFlags(finding.text),
  }));
}

/** A warning with no place of its own is about the whole scan, and shows that. */
export function FindingItem({ tone, text, places, remedy }: Finding) {
  const Icon = ICONS[tone];
  const actions = remedy ? actionsFor(remedy, state.value) : [];
  return (
    <li class={tone}>
      <Icon size={17} aria-hidden />
      <div>
        {places || tone === 'warning' ? (
          <button
            type="button"
            class="place"
            title="Show it"
            onClick={() => showPlaces(places ?? [])}
          >
            {text}
          </button>
        ) : (
          text
        )}
        <div class="actions">
          {actions.map(({ label, run }) => (
            <Button key={label} label={label} onClick={run} />
          ))}
        </div>
      </div>
    </li>
  );
}

export function Verdict({ scan }: { scan: Scan }) {
  const findings = pageFindings(state.value, scan);
  if (scan.points && !scan.threaded) findings.push({ tone: 'note', text: ONE_THREAD });
  const isOffered = findings.some(({ remedy }) => remedy?.kind === 'finish');
  return (
    <>
      <ul class="verdict" aria-label="Verdict" aria-live="polite" aria-busy={busy.value}>
        {findings.map((finding) => (
          <FindingItem key={finding.text} {...finding} />
        ))}
      </ul>
      {isUnfinished(state.value) && !busy.value && !isOffered && (
        <Button icon={Play} label="Finish the surface" onClick={finish} />
      )}
    </>
  );
}
