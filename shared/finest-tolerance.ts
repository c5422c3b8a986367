import { InputError } from './engine/failure.ts';
import { distanceOf } from './lengths.ts';
import type { Settings } from './options.ts';
import type { Cleaning } from './stages.ts';
import { formatNumber, formatShare } from './wording.ts';

/** In point spacings. Finer detail was not measured, and a fit that seeks it fills the memory. */
const FINEST = 1e-3;

/** In the scan's units. Throws InputError. */
export function toleranceOf(
  tolerance: Settings['tolerance'],
  { diameter, finest }: Cleaning,
  unit: Settings['unit'],
): number {
  return tolerance === 'finest' ? finest : distanceOf(tolerance, diameter, unit);
}

/** Throws InputError, with the finest tolerance that the scan allows, if this one is finer. */
export function checkTolerance(
  { tolerance, unit }: Settings,
  { diameter, spacing }: Cleaning,
): void {
  if (tolerance === 'finest') return;
  const asked = distanceOf(tolerance, diameter, unit);
  if (asked >= FINEST * spacing) return;
  const finest = 1.05 * FINEST * spacing; // So that it is still allowed once it is rounded.
  throw new InputError(
    `The tolerance of ${formatNumber(asked)} is finer than points ${formatNumber(spacing)} apart can show. ` +
      `The finest for this scan is ${formatNumber(finest, 2)} (${formatShare(finest / diameter)}).`,
  );
}
