// Each body's measurements, and the result's own axes. The other end is wasm/api/placement.cpp.
import type { Engine } from './engine/engine.ts';
import type { Unit } from './options.ts';
import type { StageRequest, Vector } from './stages.ts';
import { type Finding, formatMeasure, withUnit } from './verdict.ts';
import { counted, formatTo } from './wording.ts';

export interface Body {
  /** Of the material. Only if it is closed. */
  volume?: number;
  area: number;
  /** Of the material, or else of the surface. */
  centre: Vector;
  /** Their volumes. */
  cavities: number[];
  /** Along its own axes, the longest first. */
  size: Vector;
}

/** The largest first. */
export function measureBodies(engine: Engine, request: StageRequest): Body[] {
  return engine.call('measureBodies', request);
}

/** What stands the result on its base, or on the face that looks `down`: 16 numbers, row by row. */
export function standingMotion(engine: Engine, request: StageRequest, down?: Vector): number[] {
  return engine.call('standingMotion', { ...request, down });
}

/** The direction in which the result faces, nearest to a place. */
export function normalAt(engine: Engine, request: StageRequest, place: Vector): Vector {
  return engine.call('normalAt', { ...request, place });
}

/** By default to a thousandth of the longest side. */
export function formatSize(
  size: Vector,
  unit: Unit | undefined,
  resolution = 1e-3 * Math.max(...size),
): string {
  return withUnit(size.map((side) => formatTo(side, resolution)).join(' × '), unit);
}

/** More would drown the other findings. The report has them all. */
const MOST_NAMED = 3;

export function bodyFindings(bodies: Body[], unit: Unit | undefined): Finding[] {
  const solids = bodies.flatMap(({ volume, size }) =>
    volume === undefined ? [] : { volume, size },
  );
  const texts = solids.slice(0, MOST_NAMED).map(({ volume, size }, i) => {
    const subject = solids.length > 1 ? `Body ${i + 1}` : 'The body';
    return `${subject} is ${formatSize(size, unit)}, with a volume of ${formatMeasure(volume, unit, 3)}.`;
  });
  const rest = solids.slice(MOST_NAMED);
  if (rest.length > 0) {
    const sum = formatMeasure(
      rest.reduce((total, { volume }) => total + volume, 0),
      unit,
      3,
    );
    texts.push(
      `The volume of ${counted(rest.length, 'smaller body', 'smaller bodies')} is ${sum}.`,
    );
  }
  return texts.map((text) => ({ tone: 'note', text }));
}
