// A scan against the mesh that it should match. The other end is wasm/api/reference.cpp.
import type { Unit } from './lengths.ts';
import type { Vector } from './stages.ts';
import type { MeshGeometry } from './stages/views.ts';
import { type Finding, formatMeasure } from './verdict.ts';
import { formatCount } from './wording.ts';

/** In the scan's units. */
export interface Comparison {
  /** For each point, positive outside the reference. NaN for one that was set aside. */
  distances: Float32Array;
  rms: number;
  /** The point that lies farthest. */
  worst: Vector;
  /** From the scan's coordinates to the reference's: 16 numbers, row by row. */
  motion: number[];
  /** The reference as it lies on the scan, in the view frame, if that was asked for. */
  mesh?: Pick<MeshGeometry, 'positions' | 'triangles'>;
}

export interface ReferenceFigures extends Omit<Comparison, 'distances' | 'mesh'> {
  tolerance: number;
  checked: number;
  /** How many of those points lie within the tolerance, and their share. */
  within: number;
  share: number;
  /** Of the signed distances. */
  lowest: number;
  highest: number;
  mean: number;
}

export function referenceFigures(
  { distances, rms, worst, motion }: Comparison,
  tolerance: number,
): ReferenceFigures {
  let [checked, within, sum, lowest, highest] = [0, 0, 0, Infinity, -Infinity];
  for (const distance of distances) {
    if (Number.isNaN(distance)) continue;
    checked++;
    if (Math.abs(distance) <= tolerance) within++;
    sum += distance;
    lowest = Math.min(lowest, distance);
    highest = Math.max(highest, distance);
  }
  const [share, mean] = [within / checked, sum / checked];
  return { tolerance, checked, within, share, lowest, highest, mean, rms, worst, motion };
}

export function formatSigned(value: number, unit: Unit | undefined): string {
  return (value > 0 ? '+' : '') + formatMeasure(value, unit);
}

export function referenceFinding(
  { tolerance, checked, within, share, worst }: ReferenceFigures,
  unit: Unit | undefined,
): Finding {
  const near = `within ±${formatMeasure(tolerance, unit)} of the reference.`;
  if (within === checked)
    return { tone: 'good', text: `All ${formatCount(checked)} points lie ${near}` };
  // Rounded down, so that a part that fails never reads as 100%.
  const percent = Math.floor(1000 * share) / 10;
  const text = `${percent}% of ${formatCount(checked)} points lie ${near}`;
  return { tone: 'warning', text, places: [worst] };
}
