// Where the camera stands, and what the toolbar, the keyboard and the findings can do to it.
import { signal } from '@preact/signals';
import { Vector3 } from 'three';

import type { Vector } from '../../shared/stages.ts';
import { bearingOf } from '../state/axes.ts';
import { wholeScan } from '../state/extent.ts';
import { type State, state, update } from '../state/state.ts';
import { poseFor } from '../viewer/camera-rig.ts';
import type { Shot } from '../viewer/drawables.ts';
import type { Viewer } from '../viewer/viewer.ts';

/** Set while a viewport is on the page. */
export const viewer = signal<Viewer | undefined>(undefined);

/** Straight above, the camera would not know which way round to be. */
const TILT = 1e-4;

/** To the eye: so far to the right, to the back and up. */
export const STANDARD_VIEWS = {
  Front: [0, -1, 0],
  Back: [0, 1, 0],
  Left: [-1, 0, 0],
  Right: [1, 0, 0],
  Top: [0, -TILT, 1],
  Bottom: [0, -TILT, -1],
  Isometric: [1, -1, 1],
} satisfies Record<string, Vector>;

const FIRST_SIGHT: Vector = [0.85, -1.1, 0.75];

/** The whole scan, from the front, above and to one side unless `toEye` says otherwise. */
export function wholeShot(now: State, toEye: Vector = FIRST_SIGHT): Shot {
  const from = new Vector3();
  bearingOf(now).forEach((axis, k) => from.addScaledVector(new Vector3(...axis), toEye[k]));
  return { ...wholeScan(now), from: from.toArray() };
}

/** The whole scan, from where the camera is. */
export function presentShot(now: State): Shot {
  const { eye, target } = viewer.peek()?.rig.pose ?? poseFor(wholeShot(now));
  return { ...wholeScan(now), from: eye.map((x, axis) => x - target[axis]) as Vector };
}

export function frameScan(): void {
  update({ camera: poseFor(presentShot(state.peek())) });
}

export function showStandardView(name: keyof typeof STANDARD_VIEWS): void {
  update({ camera: poseFor(wholeShot(state.peek(), STANDARD_VIEWS[name])) });
}

/** From this direction in the scan. */
export function lookFrom(direction: Vector): void {
  const along = bearingOf(state.peek()).map((axis) =>
    new Vector3(...axis).dot(new Vector3(...direction)),
  );
  const toEye = along.with(1, along[1] - (Math.abs(along[2]) > 1 - TILT ? TILT : 0)) as Vector;
  update({ camera: poseFor(wholeShot(state.peek(), toEye)) });
}

export function toggleOrthographic(): void {
  update({ orthographic: !state.peek().orthographic });
}
