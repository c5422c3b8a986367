// What the CAD stage has found: the chosen face, and the holes.
import { X } from 'lucide-preact';

import type { FaceFigures, HoleFigures } from '../../../shared/design.ts';
import { type Unit, units } from '../../../shared/options.ts';
import { formatMeasure } from '../../../shared/verdict.ts';
import { formatNumber, formatPlace } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { type Figure, FigureList, Section } from '../../controls/sections.tsx';
import { formatLength, shownDesign, unitOf } from '../../state/derived.ts';
import { type Scan, state, update } from '../../state/state.ts';

const DEGREES = '°';

const suffixOf = (unit: Unit | undefined) => (unit ? `\u00a0${units.labels[unit]}` : '');

/** To the first digit of its uncertainty. */
function formatUncertain(value: number, uncertainty: number | undefined, suffix: string): string {
  if (!uncertainty) return formatNumber(value, 4) + suffix;
  const decimals = Math.min(Math.max(Math.ceil(-Math.log10(uncertainty)), 0), 12);
  return `${value.toFixed(decimals)} ± ${uncertainty.toFixed(decimals)}${suffix}`;
}

function titleOf({ kind }: FaceFigures, hole: HoleFigures | undefined): string {
  if (hole) return hole.through ? 'Through hole' : 'Hole';
  return kind[0].toUpperCase() + kind.slice(1);
}

function dimensions(face: FaceFigures, unit: Unit | undefined): Figure[] {
  const { kind, radius, majorRadius, halfAngle, uncertainty = {} } = face;
  const length = (value: number | undefined, doubt: number | undefined, times = 1) =>
    value !== undefined && formatUncertain(times * value, doubt && times * doubt, suffixOf(unit));
  const isRound = kind === 'cylinder' || kind === 'sphere';
  return [
    ['Diameter', isRound && length(radius, uncertainty.radius, 2)],
    ['Radius', kind !== 'cone' && length(radius, uncertainty.radius)],
    ['Ring radius', length(majorRadius, uncertainty.majorRadius)],
    [
      'Half angle',
      halfAngle !== undefined && formatUncertain(halfAngle, uncertainty.halfAngle, DEGREES),
    ],
  ];
}

export function FaceCard({ scan }: { scan: Scan }) {
  const design = shownDesign(state.value)?.figures;
  const chosen = state.value.face;
  if (!design || chosen === undefined) return null;
  const face = design.faces[chosen];
  const hole = design.holes.find((each) => each.face === chosen);
  const unit = unitOf(state.value);
  const { normal, origin, deviation } = face;
  const axis = hole?.axis ?? face.axis;
  const hasCentre = face.kind === 'sphere' || face.kind === 'torus';
  return (
    <section class="card face-card" aria-label="Face" aria-live="polite">
      <header>
        <h3>{titleOf(face, hole)}</h3>
        <Button look="icon" icon={X} label="Close" onClick={() => update({ face: undefined })} />
      </header>
      {face.fellBack && <p class="hint">Simpler faces could not be joined up here.</p>}
      <FigureList
        figures={[
          ...dimensions(face, unit),
          ['Depth', hole && formatLength(hole.depth, state.value)],
          ['Normal', normal && formatPlace(normal, 1)],
          ['Axis', axis && formatPlace(axis, 1)],
          [hasCentre ? 'Centre' : 'Origin', origin && formatPlace(origin, scan.view.diameter)],
          ['Area', formatMeasure(face.area, unit, 2)],
          ['Largest error', deviation.points > 0 && formatMeasure(deviation.max, unit)],
          ['RMS error', deviation.points > 0 && formatMeasure(deviation.rms, unit)],
        ]}
      />
    </section>
  );
}

export function Holes() {
  const holes = shownDesign(state.value)?.figures.holes ?? [];
  if (holes.length === 0) return null;
  return (
    <Section title="Holes">
      <ul class="holes">
        {holes
          .toSorted((a, b) => a.diameter - b.diameter)
          .map(({ face, diameter, depth, through }) => (
            <li key={face}>
              <button
                type="button"
                aria-pressed={face === state.value.face}
                onClick={() => update({ face })}
              >
                <strong>{`Ø${formatLength(diameter, state.value)}`}</strong>{' '}
                {through ? 'through' : `${formatLength(depth, state.value)} deep`}
              </button>
            </li>
          ))}
      </ul>
    </Section>
  );
}
