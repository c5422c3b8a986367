// What one or two features measure. Lengths are in the view frame, and angles in degrees.
import { MathUtils, Vector3 } from 'three';

import type { Vector } from '../../shared/stages.ts';

export type FeatureKind =
  | 'point'
  | 'corner'
  | 'centre'
  | 'curve'
  | 'edge'
  | 'circle'
  | 'arc'
  | 'plane'
  | 'cylinder'
  | 'cone'
  | 'sphere'
  | 'torus';

/** What a click has snapped to. */
export interface Feature {
  kind: FeatureKind;
  /** Where it was clicked. For what is round, its centre or the nearest point of its axis. */
  position: Vector;
  /** Of unit length: along an edge or an axis, or out of a plane. */
  direction?: Vector;
  radius?: number;
  /** Of an edge. */
  length?: number;
  /** Between a cone's opposite sides. */
  angle?: number;
  /** Pairs of points to draw it by. */
  outline?: Float32Array;
}

export interface Reading {
  name: string;
  value: number;
  isAngle?: true;
}

export interface Measurement {
  /** The main one first. */
  readings: Reading[];
  /** Of the distance between two features. */
  ends?: [Vector, Vector];
}

/** No scanned part has faces that are more nearly parallel by design than by chance. */
const PARALLEL_DEGREES = 1.5;
/** Two features that are nearer than this lie in one line or plane. */
const TOUCHING = 1e-3;

/** How many ways the feature extends in: it counts as a point, a line or a plane. */
function dimensionOf({ kind }: Feature): 0 | 1 | 2 {
  if (kind === 'plane') return 2;
  return kind === 'edge' || kind === 'cylinder' || kind === 'cone' ? 1 : 0;
}

export function ownReadings({ kind, radius, length, angle }: Feature): Reading[] {
  if (angle !== undefined) return [{ name: 'Cone angle', value: angle, isAngle: true }];
  if (length !== undefined) return [{ name: 'Length', value: length }];
  if (radius === undefined) return [];
  const readings = [
    { name: 'Diameter', value: 2 * radius },
    { name: 'Radius', value: radius },
  ];
  return kind === 'arc' || kind === 'torus' ? readings.reverse() : readings;
}

/** Through the material between two planes, and else the acute one. Missing if either is a point. */
function angleBetween(lower: Feature, higher: Feature): number | undefined {
  if (dimensionOf(lower) === 0 || !lower.direction || !higher.direction) return undefined;
  const between = MathUtils.radToDeg(
    new Vector3(...lower.direction).angleTo(new Vector3(...higher.direction)),
  );
  if (dimensionOf(lower) === 2) return 180 - between;
  return dimensionOf(higher) === 2 ? Math.abs(90 - between) : Math.min(between, 180 - between);
}

/** The feature's point that is nearest to a place. */
function footOn(feature: Feature, place: Vector): Vector {
  const { position, direction } = feature;
  if (dimensionOf(feature) === 0 || !direction) return position;
  const [origin, along] = [new Vector3(...position), new Vector3(...direction)];
  const arm = new Vector3(...place).sub(origin);
  const within =
    dimensionOf(feature) === 1 ? arm.projectOnVector(along) : arm.projectOnPlane(along);
  return within.add(origin).toArray();
}

const distance = (a: Vector, b: Vector) => Math.hypot(...a.map((x, axis) => x - b[axis]));

export function measure(features: Feature[]): Measurement {
  if (features.length < 2) return { readings: features.flatMap(ownReadings) };
  const [lower, higher] = features.toSorted((a, b) => dimensionOf(a) - dimensionOf(b));
  const direct: Measurement['ends'] = [lower.position, higher.position];
  const apart = { name: 'Between the clicks', value: distance(...direct) };
  const angle = angleBetween(lower, higher);
  if (angle !== undefined && Math.min(angle, 180 - angle) > PARALLEL_DEGREES)
    return { readings: [{ name: 'Angle', value: angle, isAngle: true }, apart], ends: direct };

  const square: Measurement['ends'] = [lower.position, footOn(higher, lower.position)];
  if (dimensionOf(higher) === 0 || distance(...square) < TOUCHING)
    return { readings: [{ ...apart, name: 'Distance' }], ends: direct };
  return { readings: [{ name: 'Distance', value: distance(...square) }, apart], ends: square };
}
