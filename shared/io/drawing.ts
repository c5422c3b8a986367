// A section as a flat drawing. The other end is wasm/api/section.cpp.
import { InputError } from '../engine/failure.ts';
import { AXIS_NAMES, type Axis } from '../planes.ts';
import { counted, formatTo } from '../wording.ts';

/** The file's two coordinates other than the section's axis, in their order. */
export type Point = [across: number, up: number];

/** A line if it has two points, unless it is an arc. A closed one has its first point twice. */
export interface Stroke {
  points: Point[];
  /** `sweep` is in degrees, anticlockwise. */
  arc?: { centre: Point; radius: number; sweep: number };
}

export interface Drawing {
  /** Each stroke begins where the one before it ends. */
  outlines: { strokes: Stroke[]; closed: boolean }[];
  /** Of the plane on its axis, and how far the result reaches along that. */
  place: number;
  range: [low: number, high: number];
}

export type StrokeKind = 'line' | 'arc' | 'circle' | 'curve';

export function isClosed({ points }: Stroke): boolean {
  return points[0].every((x, axis) => x === points[points.length - 1][axis]);
}

export function kindOf(stroke: Stroke): StrokeKind {
  if (stroke.arc) return isClosed(stroke) ? 'circle' : 'arc';
  return stroke.points.length === 2 ? 'line' : 'curve';
}

/** A decimal with no exponent, which not every reader takes, to a billionth of the drawing. */
export function numberFormat({ range: [low, high] }: Drawing): (value: number) => string {
  const decimals = Math.min(Math.max(Math.ceil(9 - Math.log10(high - low)), 1), 20);
  return (value) => value.toFixed(decimals).replace(/\.?0+$/, '');
}

/** What the drawing holds, in a sentence for the user. Throws InputError if that is nothing. */
export function describeDrawing({ outlines, place, range }: Drawing, axis: Axis): string {
  const name = AXIS_NAMES[axis];
  const along = (value: number) => formatTo(value, 1e-4 * (range[1] - range[0]));
  if (outlines.length === 0)
    throw new InputError(
      `The section at ${name} = ${along(place)} misses the result, ` +
        `which reaches from ${along(range[0])} to ${along(range[1])}. Move the section.`,
    );
  const kinds = outlines.flatMap(({ strokes }) => strokes.map(kindOf));
  const counts = (['line', 'arc', 'circle', 'curve'] as const).flatMap((kind) => {
    const number = kinds.filter((other) => other === kind).length;
    return number > 0 ? counted(number, kind === 'curve' ? 'polyline' : kind) : [];
  });
  return `The section at ${name} = ${along(place)} has ${counts.join(', ')}.`;
}
