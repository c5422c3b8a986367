// The planes of a cut and of a section, and how they are spelt.
import { direction, finite, type Kind } from './option-kinds.ts';
import type { Vector } from './stages.ts';

export const AXIS_NAMES = ['x', 'y', 'z'];
export type Axis = 0 | 1 | 2;

/** Keeps the places whose product with `normal` is at least `offset`. */
export interface Cut {
  normal: Vector;
  offset: number;
}

/** Square to an axis. Without a `place` on that, it goes through the middle of the result. */
export interface SectionPlane {
  axis: Axis;
  place?: number | undefined;
}

function parseAxis(text: string): Axis | undefined {
  const axis = AXIS_NAMES.indexOf(text.trim().toLowerCase());
  return axis < 0 ? undefined : (axis as Axis);
}

function parseNormal(text: string): Vector | undefined {
  const axis = parseAxis(text);
  if (axis !== undefined) return [0, 1, 2].map((k) => Number(k === axis)) as Vector;
  return direction.parse(text);
}

export const cutPlane: Kind<Cut> = {
  syntax: 'z=5|z=5,above|X,Y,Z=5',
  expected: 'a plane, such as z=5 or 0.6,0,0.8=5, with ",above" to take away the other side',
  parse(text) {
    const [, facing = '', place = '', side] =
      /^([^=]+)=([^,]+)(?:,\s*(above|below))?$/.exec(text.trim().toLowerCase()) ?? [];
    const [normal, offset] = [parseNormal(facing), finite.parse(place)];
    if (!normal || offset === undefined) return undefined;
    // Subtracted, since a negative zero would not equal the zero that it is spelt as.
    return side === 'above'
      ? { normal: normal.map((x) => 0 - x) as Vector, offset: 0 - offset }
      : { normal, offset };
  },
  format({ normal, offset }) {
    const axis = normal.findIndex((x) => Math.abs(x) === 1);
    if (axis < 0 || Math.hypot(...normal) > 1) return `${normal.join()}=${offset}`;
    return `${AXIS_NAMES[axis]}=${normal[axis] * offset}${normal[axis] < 0 ? ',above' : ''}`;
  },
};

export const sectionPlane: Kind<SectionPlane> = {
  syntax: 'x|y|z[=PLACE]',
  expected: 'an axis, or a place on one, such as z or z=5',
  parse(text) {
    const [name, ...rest] = text.split('=');
    const [axis, place] = [parseAxis(name), finite.parse(rest.join('='))];
    return axis === undefined || (rest.length > 0 && place === undefined)
      ? undefined
      : { axis, place };
  },
  format: ({ axis, place }) => AXIS_NAMES[axis] + (place === undefined ? '' : `=${place}`),
};
