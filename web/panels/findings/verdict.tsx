import { computed } from '@preact/signals';
import { CircleCheck, Info, Play, TriangleAlert } from 'lucide-preact';

import { bodyFindings } from '../../../shared/bodies.ts';
import { designFindings } from '../../../shared/design.ts';
import { type Advice, preparationAdvice } from '../../../shared/prepare.ts';
import { keepsTolerance } from '../../../shared/stages.ts';
import { type Finding, verdict } from '../../../shared/verdict.ts';
import { Button } from '../../controls/buttons.tsx';
import { isStale, judgedResult, shownDesign, unitOf } from '../../state/derived.ts';
import { activity } from '../../state/jobs.ts';
import { reconstruct } from '../../state/reconstruct.ts';
import { type Scan, type State, state } from '../../state/state.ts';
import { Remedy } from '../input/preparation.tsx';

const ICONS = { good: CircleCheck, note: Info, warning: TriangleAlert };
const ONE_THREAD =
  'This page runs on one thread, which is slower, because the browser gives it no shared memory.';

const busy = computed(() => !!activity.value);

function findings(now: State, scan: Scan): Advice[] {
  const result = judgedResult(now);
  const design = shownDesign(now);
  const { cleaning, solid } = now.results;
  const notes = [
    ...(scan.info?.notes ?? []),
    ...(scan.points && !scan.threaded ? [ONE_THREAD] : []),
  ];
  const { preparation, scale } = scan.input;
  const advice = scan.prepared
    ? preparationAdvice({ ...preparation, scale, unit: unitOf(now) }, scan.prepared)
    : [];
  return [
    ...advice.filter(({ remedy }) => remedy),
    ...(result
      ? verdict({
          ...result,
          cleaning,
          solid: solid?.figures,
          surface: 'patches' in result.figures ? result.figures : undefined,
          unit: unitOf(now),
          bounded: keepsTolerance(result),
        })
      : []),
    ...(design ? designFindings(design.figures, unitOf(now), design.shape.size) : []),
    ...bodyFindings(result?.bodies ?? [], unitOf(now)),
    ...advice.filter(({ remedy }) => !remedy),
    ...notes.map((text): Finding => ({ tone: 'note', text })),
  ];
}

export function Verdict({ scan }: { scan: Scan }) {
  const { surface } = state.value.results;
  const unfinished = surface ? !!scan.points && isStale(surface, state.value) : !scan.isDesign;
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
      {unfinished && !busy.value && (
        <Button icon={Play} label="Finish the surface" onClick={reconstruct} />
      )}
    </>
  );
}
