import { computed } from '@preact/signals';
import { CircleCheck, Info, Play, TriangleAlert } from 'lucide-preact';

import { findingsOf } from '../../../library/findings.ts';
import type { Advice } from '../../../shared/prepare.ts';
import { Button } from '../../controls/buttons.tsx';
import { isUnfinished, judgedResult, unitOf } from '../../state/derived.ts';
import { activity, withoutFlags } from '../../state/jobs.ts';
import { finish } from '../../state/reconstruct.ts';
import { type Scan, type State, state } from '../../state/state.ts';
import { Remedy } from '../input/preparation.tsx';

const ICONS = { good: CircleCheck, note: Info, warning: TriangleAlert };
const ONE_THREAD =
  'This page runs on one thread, which is slower, because the browser gives it no shared memory.';

const busy = computed(() => !!activity.value);

function findings(now: State, scan: Scan): Advice[] {
  const found = findingsOf(scan, judgedResult(now), unitOf(now));
  if (scan.points && !scan.threaded) found.push({ tone: 'note', text: ONE_THREAD });
  return found.map((finding) => ({ ...finding, text: withoutFlags(finding.text) }));
}

export function Verdict({ scan }: { scan: Scan }) {
  return (
    <>
      <ul class="verdict" aria-label="Verdict" aria-live="polite" aria-busy={busy.value}>
        {findings(state.value, scan).map(({ tone, text, remedy }) => {
          const Icon = ICONS[tone];
          return (
            <li key={text} class={tone}>
              <Icon size={17} aria-hidden />{' '}
              {remedy ? (
                <div class="advice">
                  {text}
                  <Remedy remedy={remedy} />
                </div>
              ) : (
                text
              )}
            </li>
          );
        })}
      </ul>
      {isUnfinished(state.value) && !busy.value && (
        <Button icon={Play} label="Finish the surface" onClick={finish} />
      )}
    </>
  );
}
