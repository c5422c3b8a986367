// How far the scan reaches as it is now, in the view frame.
import { Box3, Vector3 } from 'three';

import type { Vector } from '../../shared/stages.ts';
import { judgedResult } from './derived.ts';
import { remember } from './remember.ts';
import type { State } from './state.ts';

export interface Ball {
  centre: Vector;
  radius: number;
}

const MOST_SAMPLED = 10_000;
/** At each end. A few far strays must not shrink the rest to a dot. */
const SHARE_LEFT_OUT = 0.01;
const MARGIN = 1.22;

function sampleOf(positions: Float32Array): Vector3[] {
  const count = positions.length / 3;
  const length = Math.min(count, MOST_SAMPLED);
  return Array.from({ length }, (_, i) =>
    new Vector3().fromArray(positions, 3 * Math.floor((i * count) / length)),
  );
}

function quantile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];
}

/** Round the bulk of the positions, with a margin. */
export const ballAround = remember((positions: Float32Array): Ball => {
  const sample = sampleOf(positions);
  const [low, high] = [SHARE_LEFT_OUT, 1 - SHARE_LEFT_OUT].map((share) => {
    const along = (axis: number) => sample.map((point) => point.getComponent(axis));
    return new Vector3(...[0, 1, 2].map((axis) => quantile(along(axis), share)));
  });
  const centre = new Box3(low, high).getCenter(new Vector3());
  const distances = sample.map((point) => point.distanceTo(centre));
  const radius = MARGIN * quantile(distances, 1 - SHARE_LEFT_OUT);
  return { centre: centre.toArray(), radius: radius || 0.5 };
});

/** Of the points, which stay the same from stage to stage. A model has only its mesh. */
export function wholeScan(state: State): Ball {
  const { positions } = state.scan?.points ?? judgedResult(state)?.mesh ?? {};
  return positions && !state.pairing ? ballAround(positions) : { centre: [0, 0, 0], radius: 0.55 };
}

const rangeOf = remember((positions: Float32Array, x: number, y: number, z: number) => {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < positions.length; i += 3) {
    const along = x * positions[i] + y * positions[i + 1] + z * positions[i + 2];
    if (along < low) low = along;
    if (along > high) high = along;
  }
  return [low, high];
});

/** Of the result if there is one, since that leaves the strays out. */
export function rangeAlong(state: State, direction: Vector): number[] {
  const { positions } = judgedResult(state)?.mesh ?? state.scan?.points ?? {};
  return positions ? rangeOf(positions, ...direction) : [-0.5, 0.5];
}
