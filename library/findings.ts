// All that there is to say of a scan and of a result, in the order that it is read.
import { bodyFindings } from '../shared/bodies.ts';
import { designFindings } from '../shared/design.ts';
import type { Unit } from '../shared/lengths.ts';
import { cutPlane } from '../shared/planes.ts';
import { preparationAdvice } from '../shared/prepare.ts';
import { keepsTolerance } from '../shared/stages/table.ts';
import { type Finding, formatMeasure, looserTolerance, verdict } from '../shared/verdict.ts';
import { formatShare } from '../shared/wording.ts';
import type { Result, Scan } from './pipeline.ts';

const STOPPED: Finding = {
  tone: 'warning',
  text: 'The fit was stopped early, so it is larger or less exact than it would have become.',
  remedy: { kind: 'finish' },
};

function cutFindings({ settings: { cut }, deviation }: Result): Finding[] {
  const checked = deviation ? ' The points were checked before that.' : '';
  return cut ? [{ tone: 'note', text: `It is cut at ${cutPlane.format(cut)}.${checked}` }] : [];
}

/** What `finest` and `search` came to. */
function foundLengths({ settings, cleaning, stages }: Result, unit: Unit | undefined): Finding[] {
  if (!cleaning || !stages.solid) return [];
  const length = (value: number) =>
    `${formatMeasure(value, unit)} (${formatShare(value / cleaning.diameter)})`;
  const texts = [
    settings.tolerance === 'finest' &&
      `The finest tolerance that suits this scan is ${length(cleaning.finest)}.`,
    settings.alpha === 'search' && `The search found an alpha of ${length(stages.solid.alpha)}.`,
  ];
  return texts.flatMap((text) => (text ? { tone: 'note', text } : []));
}

function resultFindings(result: Result, unit: Unit | undefined): Finding[] {
  const { shape, stages, bodies, settings, deviation } = result;
  const isStopped = !!settings.kept && !!stages.surface;
  return [
    ...(isStopped ? [STOPPED] : []),
    ...verdict({ ...result, ...stages, unit, bounded: keepsTolerance(result) }),
    ...cutFindings(result),
    ...foundLengths(result, unit),
    ...designFindings(stages.cad, unit, shape.size, looserTolerance(deviation)),
    ...bodyFindings(bodies, unit),
  ];
}

function fittedTo(tolerance: number, unit: Unit | undefined): Finding {
  const text = `The model was fitted to its scan with a tolerance of ${formatMeasure(tolerance, unit)}.`;
  return { tone: 'note', text };
}

/** Warnings about the scan come first, since the user may rather mend it than read on. */
export function findingsOf(scan: Scan, result: Result | undefined, unit = scan.unit): Finding[] {
  const { input, prepared, info, model } = scan;
  const advice = prepared
    ? preparationAdvice({ ...input.preparation, scale: input.scale, unit }, prepared)
    : [];
  return [
    ...advice.filter(({ tone }) => tone === 'warning'),
    ...(result ? resultFindings(result, unit) : []),
    ...advice.filter(({ tone }) => tone !== 'warning'),
    ...(model?.tolerance ? [fittedTo(model.tolerance, unit)] : []),
    ...(info?.notes ?? []).map((text): Finding => ({ tone: 'note', text })),
  ];
}
