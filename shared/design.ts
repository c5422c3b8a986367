// A recovered design, in the scan's units and in degrees. The other end is wasm/api/design_figures.cpp.
import type { Unit } from './options.ts';
import type { Vector } from './stages.ts';
import { type Finding, formatMeasure, type Remedy } from './verdict.ts';
import { counted, formatPlace } from './wording.ts';

/** Each kind of face, with its plural. */
export const FACE_KINDS = {
  plane: 'planes',
  cylinder: 'cylinders',
  cone: 'cones',
  sphere: 'spheres',
  torus: 'tori',
  spline: 'splines',
};

export type FaceKind = keyof typeof FACE_KINDS;

export interface FaceFigures {
  kind: FaceKind;
  /** A point on the face. */
  place: Vector;
  area: number;
  /** Of the points that are nearest to it. */
  deviation: { max: number; rms: number; points: number };
  /** A point of a plane or of an axis, or the centre of a sphere or a torus. */
  origin?: Vector;
  /** A plane's, out of the material. */
  normal?: Vector;
  /** A cone widens along it. */
  axis?: Vector;
  /** A cone's at its origin, and that of a torus's tube. */
  radius?: number;
  majorRadius?: number;
  halfAngle?: number;
  concave?: boolean;
  /** Standard deviations. */
  uncertainty?: Partial<
    Record<'position' | 'direction' | 'radius' | 'majorRadius' | 'halfAngle', number>
  >;
  /** A spline where the points lie on simpler faces, which could not be joined up. */
  fellBack?: true;
}

export interface HoleFigures {
  /** An index into the faces. */
  face: number;
  diameter: number;
  depth: number;
  /** The centre of an open end, and the direction from there into the hole. */
  entry: Vector;
  axis: Vector;
  /** Whether it has no floor or shoulder at either end. */
  through: boolean;
}

export interface DesignFigures {
  faces: FaceFigures[];
  holes: HoleFigures[];
  edges: Record<'line' | 'circle' | 'ellipse' | 'spline', number>;
  /** How many were made exact. */
  relations: Record<
    'parallel' | 'square' | 'coaxial' | 'tangent' | 'equal' | 'concurrent' | 'boltCircles',
    number
  >;
  /** Why the faces are those of the smooth surface. */
  allSplines?: 'freeForm' | 'unresolved' | 'noScan';
}

const ALL_SPLINES: Record<NonNullable<DesignFigures['allSplines']>, Finding> = {
  freeForm: {
    tone: 'note',
    text: 'The shape is free-form, so its faces follow the smooth surface.',
  },
  unresolved: {
    tone: 'warning',
    text: 'The faces that were found could not be joined into a solid, so all follow the smooth surface.',
  },
  noScan: {
    tone: 'note',
    text: 'The faces follow the smooth surface. Open the scan to recover cylinders and the like.',
  },
};

/** More would drown the other findings. The report has them all. */
const MOST_NAMED = 4;

function firstFew(items: string[]): string {
  const rest = items.length - MOST_NAMED;
  return items.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** The kinds that there are, with their numbers of faces. */
export function kindCounts({ faces }: DesignFigures): [FaceKind, number][] {
  return (Object.keys(FACE_KINDS) as FaceKind[])
    .map((kind): [FaceKind, number] => [kind, faces.filter((face) => face.kind === kind).length])
    .filter(([, number]) => number > 0);
}

function holeFinding({ holes }: DesignFigures, unit: Unit | undefined): Finding[] {
  const sizes = holes
    .map(({ diameter }) => diameter)
    .sort((a, b) => a - b)
    .map((diameter) => formatMeasure(diameter, unit));
  const groups = [...new Set(sizes)].map(
    (size) => `${sizes.filter((other) => other === size).length}\u00a0×\u00a0Ø${size}`,
  );
  return holes.length > 0 ? [{ tone: 'note', text: `Holes: ${firstFew(groups)}.` }] : [];
}

function fallBackFinding({ faces }: DesignFigures, size: Vector, remedy?: Remedy): Finding[] {
  const places = faces.flatMap(({ fellBack, place }) => (fellBack ? [place] : []));
  const subject = counted(places.length, 'face is a spline', 'faces are splines');
  const named = firstFew(places.map((place) => formatPlace(place, Math.hypot(...size))));
  const text = `${subject} where simpler faces could not be joined up: at ${named}.`;
  return places.length > 0 ? [{ tone: 'warning', text, places, remedy }] : [];
}

/** `size` is that of the part's box, and `remedy` is for faces that could not be joined. */
export function designFindings(
  design: DesignFigures | undefined,
  unit: Unit | undefined,
  size: Vector,
  remedy?: Remedy,
): Finding[] {
  if (!design) return [];
  if (design.allSplines === 'unresolved') return [{ ...ALL_SPLINES.unresolved, remedy }];
  if (design.allSplines) return [ALL_SPLINES[design.allSplines]];
  const kinds = kindCounts(design).map(([kind, number]) => counted(number, kind, FACE_KINDS[kind]));
  return [
    { tone: 'good', text: `Recovered ${kinds.join(', ')}.` },
    ...holeFinding(design, unit),
    ...fallBackFinding(design, size, remedy),
  ];
}
