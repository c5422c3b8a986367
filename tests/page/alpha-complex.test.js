import { expect, test } from 'vitest';

import {
  alphaShape,
  diagramOf,
  distance,
  restingPlaces,
  voronoiEdge,
} from '../../web/sandbox/alpha-complex.ts';
import { randomStream } from '../support/random.js';

const random = randomStream(3);
const points = Array.from({ length: 60 }, () => [100 * random(), 100 * random()]);
const diagram = diagramOf(points);
const nearest = (place) => Math.min(...points.map((point) => distance(point, place)));
const nameOf = (ends) =>
  ends
    .map((end) => points.indexOf(end))
    .sort()
    .join();

/** By the definition: some disc of this radius touches both points and holds none. */
function isExposed(a, b, radius) {
  const length = distance(a, b);
  const rise = Math.sqrt(radius ** 2 - length ** 2 / 4) / length;
  const centre = (side) => [
    (a[0] + b[0]) / 2 + side * rise * (a[1] - b[1]),
    (a[1] + b[1]) / 2 + side * rise * (b[0] - a[0]),
  ];
  return [-1, 1].some((side) => nearest(centre(side)) > radius - 1e-9);
}

test.each([4, 9, 20, 300])(
  'the boundary at radius %d is the one that a search of all pairs finds',
  (radius) => {
    const pairs = points.flatMap((a, i) => points.slice(i + 1).map((b) => [a, b]));
    const exposed = pairs.filter(([a, b]) => isExposed(a, b, radius));
    const { boundary } = alphaShape(diagram, radius);
    expect(exposed.length).toBeGreaterThan(5);
    expect(boundary.map(({ ends }) => nameOf(ends)).sort()).toEqual(exposed.map(nameOf).sort());
    for (const centre of boundary.flatMap((edge) => restingPlaces(edge, radius)))
      expect(nearest(centre)).toBeCloseTo(radius);
  },
);

test('no point is nearer to a Voronoi edge than the two that it separates', () => {
  for (const edge of diagram.edges) {
    for (const end of voronoiEdge(edge))
      expect(nearest(end)).toBeCloseTo(distance(end, edge.ends[0]));
  }
});

test('no points, one point and points on a line have a diagram too', () => {
  expect(diagramOf([]).edges).toEqual([]);
  expect(diagramOf([[1, 1]]).edges).toEqual([]);
  expect(
    alphaShape(
      diagramOf([
        [0, 0],
        [9, 0],
        [2, 0],
      ]),
      2,
    ).boundary,
  ).toHaveLength(1);
});
