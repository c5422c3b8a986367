import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

import { expect, test } from 'vitest';

import { randomStream } from '../support/random.js';

const require = createRequire(import.meta.url);
const cgal = await require('../../build/wasm/predicates.cjs')({
  wasmBinary: readFileSync('build/wasm/predicates.wasm'),
});

/** Every coordinate below is a whole number of 2^-120, so BigInt gives the true sign. */
const exactly = (x) => BigInt(x * 2 ** 120);

function determinant([first, ...rest]) {
  if (rest.length === 0) return first[0];
  const terms = first.map(
    (entry, column) => entry * determinant(rest.map((row) => row.toSpliced(column, 1))),
  );
  return terms.reduce((sum, term, column) => (column % 2 === 0 ? sum + term : sum - term));
}

const sign = (x) => Number(x > 0) - Number(x < 0);
const relativeTo = (origin, points) =>
  points.map((point) => point.map((x, axis) => x - origin[axis]));
const lifted = ([x, y, z]) => [x, y, z, x * x + y * y + z * z];

const orientation = ([first, ...others]) => sign(determinant(relativeTo(first, others)));
const inSphere = ([first, ...others]) => sign(-determinant(relativeTo(first, others).map(lifted)));

function judge(predicate, formula, cases) {
  const wrong = { cgal: 0, doubles: 0 };
  for (const points of cases) {
    const truth = formula(points.map((point) => point.map(exactly)));
    cgal.HEAPF64.set(points.flat(), cgal._coordinates() / 8);
    if (predicate() !== truth) wrong.cgal++;
    if (formula(points) !== truth) wrong.doubles++;
  }
  return wrong;
}

const random = randomStream(7);
const casesOf = (points, point) =>
  Array.from({ length: 3000 }, () => Array.from({ length: points }, point));

test('orientation is exact on points that are coplanar but for rounding', () => {
  const onPlane = () => {
    const [x, y] = [random(), random()];
    return [x, y, 0.3 * x + 0.7 * y + 0.1];
  };
  const wrong = judge(cgal._orientation, orientation, casesOf(4, onPlane));
  expect(wrong.doubles).toBeGreaterThan(100);
  expect(wrong.cgal).toBe(0);
});

test('the in-sphere test is exact on points that are cospherical but for rounding', () => {
  const onSphere = () => {
    const direction = [random() - 0.5, random() - 0.5, random() - 0.5];
    return direction.map((x) => x / Math.hypot(...direction));
  };
  const wrong = judge(cgal._in_sphere, inSphere, casesOf(5, onSphere));
  expect(wrong.doubles).toBeGreaterThan(100);
  expect(wrong.cgal).toBe(0);
});
