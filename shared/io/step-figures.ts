import type { Unit } from '../options.ts';
import type { Deviation } from '../stages.ts';
import { formatMeasure } from '../verdict.ts';
import { counted, formatCount } from '../wording.ts';

/** Of a boundary representation, in the scan's units. */
export interface StepFigures {
  faces: number;
  planes: number;
  edges: number;
  solids: number;
  openShells: number;
  /** Faces whose outline crosses itself. */
  tangledFaces: number;
  /** In degrees, between faces at an edge that is not a crease. */
  largestKink: number;
  /** Between an edge and a face that it bounds. */
  largestGap: number;
  /** From the faces. A model that was opened without its scan has only its surface to compare. */
  deviation: { max: number; rms: number; of: 'points' | 'surface' };
  /** Only for the smooth surface's faces, if points lie outside the tolerance of them. */
  missed?: Pick<Deviation, 'outside' | 'worst'>;
}

export function stepNotes(figures: StepFigures, unit: Unit | undefined): string[] {
  const { faces, planes, openShells, tangledFaces, largestKink, deviation } = figures;
  return [
    `The STEP file has ${counted(faces, 'face')}, ${formatCount(planes)} of them flat, within ` +
      `${formatMeasure(deviation.max, unit)} of the ${deviation.of}.`,
    largestKink >= 0.05 && `Smooth joins bend by at most ${largestKink.toFixed(1)}°.`,
    openShells > 0 && 'An open surface is a shell, not a solid. Fill its holes to get one.',
    tangledFaces > 0 &&
      `CAD programs may reject ${counted(tangledFaces, 'face')} with a crossed outline. Try another tolerance.`,
  ].filter((note) => note !== false);
}

/** The deviation of what was written: that of the faces, where they miss more than their surface. */
export function withMissed(deviation: Deviation, step: StepFigures | undefined): Deviation {
  if (!step?.missed || step.missed.outside < deviation.outside) return deviation;
  return { ...deviation, ...step.missed, max: step.deviation.max };
}
