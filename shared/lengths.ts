import { InputError } from './engine/failure.ts';

export const METRES = { um: 1e-6, mm: 1e-3, cm: 1e-2, m: 1, in: 0.0254, ft: 0.3048 };

export type Unit = keyof typeof METRES;

/** A share of the scan's diameter, or a distance: in the scan's units, unless it has its own. */
export interface Length {
  amount: number;
  relative: boolean;
  unit?: Unit;
}

/** How many of the scan's units one `unit` is. Throws InputError if the scan's is not known. */
export function inScanUnits(unit: Unit | undefined, scanUnit: Unit | undefined): number {
  if (!unit) return 1;
  if (scanUnit) return METRES[unit] / METRES[scanUnit];
  throw new InputError(
    `The scan's unit is not known, so ${unit} means nothing yet. Give it (--unit).`,
  );
}

/** In the scan's units. Throws InputError. */
export function distanceOf(length: Length, diameter: number, scanUnit: Unit | undefined): number {
  return length.amount * (length.relative ? diameter : inScanUnits(length.unit, scanUnit));
}
