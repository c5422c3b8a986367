// Which way is up, the axes that the result is saved on, and the section's plane along those.
import { Vector3 } from 'three';

import type { Cut } from '../../shared/planes.ts';
import type { Vector } from '../../shared/stages.ts';
import type { State } from './state.ts';
import { LEVEL, type Section, type Up } from './view.ts';

export type Axes = [Vector, Vector, Vector];

const SCAN_AXES: Axes = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** A found direction that is this near to an axis is that axis. */
const ALONG_AXIS = Math.cos(Math.PI / 90);

export const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** The direction that the points show, in its plainest spelling. */
export function tidyUp(found: Vector): Up {
  const axis = found.findIndex((x) => Math.abs(x) > ALONG_AXIS);
  if (axis < 0) return found.map((x) => Number(x.toFixed(4))) as Vector;
  if (axis > 0 && found[axis] > 0) return axis === 1 ? 'y' : 'z';
  return found.map((x, k) => (k === axis ? Math.sign(x) : 0)) as Vector;
}

/** Those of a saved file, as directions in the scan. */
export function axesOf({ motion }: Pick<State, 'motion'>): Axes {
  return motion ? ([0, 4, 8].map((row) => motion.slice(row, row + 3)) as Axes) : SCAN_AXES;
}

/** To the right, to the back and up, for one who stands in front of the scan. */
export function bearingOf({ up, motion }: Pick<State, 'up' | 'motion'>): Axes {
  if (motion) return axesOf({ motion });
  const upward = new Vector3(...(Array.isArray(up) ? up : SCAN_AXES[up === 'y' ? 1 : 2]));
  upward.normalize();
  const right = new Vector3(...SCAN_AXES[Math.abs(upward.x) < 0.9 ? 0 : 1]);
  right.projectOnPlane(upward).normalize();
  return [right.toArray(), upward.clone().cross(right).toArray(), upward.toArray()];
}

/** The section's axis that points up or down. */
export function uprightAxis(state: State): Section['axis'] {
  const [, , up] = bearingOf(state);
  const axis = axesOf(state).findIndex((direction) => Math.abs(dot(direction, up)) > 1 - 1e-9);
  return axis < 0 ? LEVEL : (axis as Section['axis']);
}

export function directionOf(axis: Section['axis'], state: State): Vector {
  return axis === LEVEL ? bearingOf(state)[2] : axesOf(state)[axis];
}

/** What the section leaves, in the view frame. */
export function keptBySection(state: State): Cut | undefined {
  if (!state.section) return undefined;
  const { axis, position, flipped } = state.section;
  const sign = flipped ? 1 : -1;
  const normal = directionOf(axis, state).map((x) => sign * x) as Vector;
  return { normal, offset: sign * position };
}

/** A saved file's coordinate along the axis, in the scan's units, where the view frame's is zero. */
export function zeroOf(axis: Section['axis'], state: State): number {
  const { scan, motion } = state;
  const shift = motion && axis !== LEVEL ? motion[4 * axis + 3] : 0;
  return shift + (scan ? dot(directionOf(axis, state), scan.view.origin) : 0);
}
