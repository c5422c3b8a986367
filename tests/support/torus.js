// A scan whose truth is known from formulas, and made by none of the product's code.
import { randomStream } from './random.js';

export const TORUS = { major: 30, minor: 12 };
export const TORUS_DIAMETER = 2 * (TORUS.major + TORUS.minor);
export const TORUS_VOLUME = 2 * Math.PI ** 2 * TORUS.major * TORUS.minor ** 2;

export function torusPoints(count, seed = 1) {
  const random = randomStream(seed);
  const points = [];
  while (points.length < count) {
    const [around, across] = [2 * Math.PI * random(), 2 * Math.PI * random()];
    const radius = TORUS.major + TORUS.minor * Math.cos(across);
    if (random() * (TORUS.major + TORUS.minor) > radius) continue;
    points.push([
      radius * Math.cos(around),
      radius * Math.sin(around),
      TORUS.minor * Math.sin(across),
    ]);
  }
  return points;
}

export const distanceToTorus = ([x, y, z]) =>
  Math.abs(Math.hypot(Math.hypot(x, y) - TORUS.major, z) - TORUS.minor);

export const asText = (rows, separator = ' ') =>
  rows.map((row) => `${row.join(separator)}\n`).join('');
