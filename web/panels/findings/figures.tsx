import { formatSize } from '../../../shared/bodies.ts';
import { STAGES, stages } from '../../../shared/options.ts';
import { formatMeasure } from '../../../shared/verdict.ts';
import { counted, formatCount, formatPlace, formatSeconds } from '../../../shared/wording.ts';
import { type Figure, FigureList } from '../../controls/sections.tsx';
import { judgedResult, resolutionOf, unitOf } from '../../state/derived.ts';
import { type Scan, type State, state } from '../../state/state.ts';
import type { StageResult } from '../../worker/service.ts';
import { OptionField } from '../settings/option-field.tsx';

/** In diameters. Less is only the rounding of the coordinates. */
const LEAST_NOISE = 1e-7;

export function shapeFigures(now: State, { shape }: StageResult): Figure[] {
  const unit = unitOf(now);
  return [
    ['Size', formatSize(shape.size, unit, resolutionOf(now))],
    ['Area', formatMeasure(shape.area, unit, 2)],
    ['Volume', shape.volume !== undefined && formatMeasure(shape.volume, unit, 3)],
  ];
}

export function ResultFigures() {
  const result = judgedResult(state.value);
  if (!result) return null;
  const { deviation } = result;
  const unit = unitOf(state.value);
  return (
    <>
      <FigureList
        figures={[
          ...shapeFigures(state.value, result),
          ['Largest error', deviation && formatMeasure(deviation.max, unit)],
          ['RMS error', deviation && formatMeasure(deviation.rms, unit)],
        ]}
      />
      <OptionField name="unit" unset={state.value.scan?.unit ? `As the scan says` : 'Not known'} />
    </>
  );
}

export function ScanFigures({ scan }: { scan: Scan }) {
  const { results } = state.value;
  const { cleaning, solid, surface } = results;
  const length = (value: number | undefined) =>
    value !== undefined && formatMeasure(value, unitOf(state.value));
  const threads = Math.max(...STAGES.map((stage) => results[stage]?.figures.threadsUsed ?? 0));
  const times = STAGES.map((stage): Figure => {
    const seconds = results[stage]?.figures.seconds;
    return [`${stages.labels[stage]} took`, !!seconds && formatSeconds(seconds)];
  });
  return (
    <FigureList
      figures={[
        ['Format', scan.info?.format],
        ['Centre', formatPlace(scan.view.origin, scan.view.diameter)],
        ['Diameter', length(cleaning?.diameter)],
        ['Point spacing', length(cleaning?.spacing)],
        [
          'Noise',
          cleaning &&
            (cleaning.noise < LEAST_NOISE * cleaning.diameter ? 'None' : length(cleaning.noise)),
        ],
        ['Set aside', cleaning && counted(cleaning.strays.length, 'point')],
        ['Alpha', length(solid?.figures.alpha)],
        ['Triangles to save', surface && formatCount(surface.figures.triangles)],
        ['Cleaning took', cleaning && formatSeconds(cleaning.seconds)],
        ...times,
        ['Engine memory', surface && `${formatCount(Math.round(surface.memoryBytes / 1e6))} MB`],
        ['Threads at work', threads > 0 && String(threads)],
      ]}
    />
  );
}
