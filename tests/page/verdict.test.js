import { expect, test } from 'vitest';

import { verdict } from '../../shared/verdict.ts';

const evidence = {
  shape: {
    watertight: true,
    bodies: 2,
    cavities: 1,
    openings: 0,
    genus: 0,
    crossings: { count: 0 },
    folds: { count: 0 },
  },
  unit: 'mm',
  cleaning: { diameter: 200, noise: 0.5, mostNoise: 0.5, strays: new Int32Array() },
  solid: { filledShare: 0, doubtful: [] },
  deviation: {
    max: 0.9,
    tolerance: 1,
    promised: 1,
    checked: 12345,
    widened: 0,
    outside: 0,
    worst: [5e6, 1, 2],
  },
  bounded: true,
};
const withDeviation = (change) =>
  verdict({ ...evidence, deviation: { ...evidence.deviation, ...change } }).slice(1);

test('a kept promise is stated with its figures', () => {
  expect(verdict(evidence)).toEqual([
    { tone: 'good', text: 'Watertight: 2 bodies, 1 cavity.' },
    { tone: 'good', text: 'All 12,345 points lie within 1\u00a0mm (0.5%).' },
  ]);
});

test('a tolerance that the noise overruled, and a handle that was cut, are told', () => {
  expect(withDeviation({ aimed: 1.6 })[1].text).toMatch(/^A fit to 1\smm.*aimed at 1\.6\smm/);
  const solid = { ...evidence.solid, cutHandles: [[1, 2, 3]] };
  expect(verdict({ ...evidence, solid })[2]).toMatchObject({
    text: expect.stringMatching(/^1 handle made by noise was cut, at/),
    places: [[1, 2, 3]],
  });
});

test('a broken promise is a warning with the figure and the place', () => {
  expect(withDeviation({ max: 3, outside: 1 })).toEqual([
    {
      tone: 'warning',
      text: expect.stringMatching(
        /^1 point lies outside.*3\smm \(1\.5%\).*\(5000000\.0, 1\.0, 2\.0\)/,
      ),
      places: [[5e6, 1, 2]],
      remedy: { kind: 'tolerance', tolerance: 3 },
    },
  ]);
});

test('a tolerance that noise widened says so', () => {
  expect(withDeviation({ promised: 2 })[1].text).toMatch(
    /noise of 0\.5\smm widened the tolerance from 1\smm/,
  );
});

test('a closed result that crosses itself is not called watertight', () => {
  const shape = { ...evidence.shape, crossings: { count: 2, place: [1, 2, 3] } };
  expect(verdict({ ...evidence, shape }).filter(({ tone }) => tone === 'warning')).toMatchObject([
    { tone: 'warning', text: 'Closed, but not a sound solid: 2 bodies, 1 cavity.' },
    {
      tone: 'warning',
      text: '2 triangles cross others, such as at (1.0, 2.0, 3.0).',
      places: [[1, 2, 3]],
      remedy: { kind: 'otherFit' },
    },
  ]);
});

test('what the fit gave up is counted, with its place', () => {
  const surface = { fields: [], forcedCreases: [[1, 2, 3]], flattenedFaces: [] };
  expect(verdict({ ...evidence, surface }).at(-1).text).toBe(
    '1 crease was forced, at (1.0, 2.0, 3.0).',
  );
});

test('an open result says how to close it', () => {
  const shape = { ...evidence.shape, watertight: false, openings: 1 };
  expect(verdict({ ...evidence, shape })[0].text).toMatch(/To close it, set Holes to fill/);
});
