// A block with a step off its middle and a notch in a corner, so that it has no symmetry.
import { randomStream } from './random.js';

const BOXES = [
  [
    [0, 0, 0],
    [60, 25, 20],
  ],
  [
    [0, 25, 0],
    [42, 40, 20],
  ],
  [
    [8, 6, 20],
    [28, 22, 30],
  ],
];

export const BLOCK_VOLUME = 60 * 25 * 20 + 42 * 15 * 20 + 20 * 16 * 10;

const isInside = (point) =>
  BOXES.some(([low, high]) => point.every((x, axis) => x >= low[axis] && x <= high[axis]));

/** `density` is in points to the square millimetre. */
export function blockPoints(density, seed = 1) {
  const random = randomStream(seed);
  const points = [];
  for (const [low, high] of BOXES) {
    const sides = high.map((x, axis) => x - low[axis]);
    for (const [axis, out] of [0, 1, 2].flatMap((k) => [
      [k, -1],
      [k, 1],
    ])) {
      const area = (sides[0] * sides[1] * sides[2]) / sides[axis];
      for (let i = 0; i < density * area; i++) {
        const point = low.map((x, k) => x + random() * sides[k]);
        point[axis] = (out < 0 ? low : high)[axis];
        if (!isInside(point.with(axis, point[axis] + 0.01 * out))) points.push(point);
      }
    }
  }
  return points;
}

/** What a scanner sees of the block and a round table, once `place` has stood it on z = 0. */
function onTable(place, unplace, seed) {
  const random = randomStream(seed);
  const table = Array.from({ length: 12_000 }, () => [130 * random() - 65, 130 * random() - 65, 0]);
  return [
    ...blockPoints(1, seed)
      .map(place)
      .filter(([, , z]) => z > 0),
    ...table.filter(([x, y]) => Math.hypot(x, y) < 65 && !isInside(unplace([x, y, 0.01]))),
  ];
}

export const upright = () =>
  onTable(
    ([x, y, z]) => [x - 30, y - 20, z],
    ([x, y, z]) => [x + 30, y + 20, z],
    1,
  );

/** On the side that was at y = 0, and turned a quarter. */
export const onItsSide = () =>
  onTable(
    ([x, y, z]) => [z - 15, x - 30, y],
    ([x, y, z]) => [y + 30, z, x + 15],
    2,
  );
