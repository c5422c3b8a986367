import { expect, test } from 'vitest';

import { cutPlane, sectionPlane } from '../../shared/planes.ts';
import { formatTo } from '../../shared/wording.ts';
import { measure } from '../../web/state/measure.ts';
import { edgeCurves } from '../../web/tools/curves.ts';

const HALF = Math.SQRT1_2;
const feature = (kind, position, direction) => ({ kind, position, direction });
const floor = feature('plane', [9, 9, 0], [0, 0, 1]);
const rail = feature('edge', [7, 0, 2], [1, 0, 0]);

test.each([
  [
    'two points',
    feature('corner', [0, 0, 0]),
    feature('centre', [3, 4, 0], [0, 0, 1]),
    'Distance',
    5,
  ],
  ['a point and a plane', floor, feature('point', [1, 2, 3]), 'Distance', 3],
  ['a point and an edge', feature('corner', [-5, 3, 6]), rail, 'Distance', 5],
  ['opposite faces', floor, feature('plane', [1, 2, -4], [0, 0, -1]), 'Distance', 4],
  ['an edge over a plane', floor, rail, 'Distance', 2],
  ['parallel axes', rail, feature('cylinder', [0, 3, 6], [-1, 0, 0]), 'Distance', 5],
  ['two clicks on one face', floor, feature('plane', [6, 5, 0], [0, 0, 1]), 'Distance', 5],
  ['a face and its chamfer', floor, feature('plane', [0, 0, 0], [HALF, 0, HALF]), 'Angle', 135],
  ['two edges', rail, feature('edge', [0, 0, 0], [-HALF, HALF, 0]), 'Angle', 45],
  ['an axis and a plane', floor, feature('cylinder', [0, 0, 0], [0.6, 0, -0.8]), 'Angle', 53.13],
])('%s measure the same in either order', (_, a, b, name, value) => {
  for (const pair of [
    [a, b],
    [b, a],
  ])
    expect(measure(pair).readings[0]).toMatchObject({ name, value: expect.closeTo(value, 2) });
});

test('a D is a line and an arc between two corners, and an oval is no circle', () => {
  const loop = (points) => [
    Float32Array.from(points.flat()),
    Uint32Array.from(points.flatMap((_, i) => [i, (i + 1) % points.length])),
    1e-4,
  ];
  const turn = (steps, stretch) =>
    Array.from({ length: steps }, (_, i) => {
      const [x, y] = [0.2 * Math.cos(i / 10), 0.2 * stretch * Math.sin(i / 10)];
      return [0.1 + x, 0.6 * y, 0.8 * y];
    });
  const { curves, corners } = edgeCurves(...loop(turn(25, 1)));
  expect([corners.length, curves.map(({ isStraight }) => isStraight).sort()]).toEqual([
    2,
    [false, true],
  ]);
  const { centre, radius } = curves.find(({ circle }) => circle).circle;
  expect([...centre, radius]).toEqual([0.1, 0, 0, 0.2].map((x) => expect.closeTo(x, 5)));
  expect(edgeCurves(...loop(turn(63, 1.05)))).toMatchObject({
    corners: [],
    curves: [{ circle: undefined }],
  });
});

test.each([
  [123.4, 0.1, '123.4'],
  [101325.8, 0.004, '101,325.800'],
  [-0.001, 0.02, '0.00'],
  [4567.8, 30, '4,568'],
])('%d, known to %d, reads %s', (value, resolution, text) => {
  expect(formatTo(value, resolution)).toBe(text);
});

test('a plane is spelt as it was given, and "above" keeps the other side', () => {
  for (const text of ['z=5', 'x=-2.5,above', 'y=0,above', '0.6,0,0.8=12'])
    expect(cutPlane.format(cutPlane.parse(text))).toBe(text);
  expect(cutPlane.parse('Z = 5, above')).toEqual({ normal: [0, 0, -1], offset: -5 });
  for (const text of ['z', 'z=', '0,0,0=1', 'z=1,left'])
    expect(cutPlane.parse(text)).toBeUndefined();
  expect(['y', 'z=-3', 'z=', 'z=1=2'].map(sectionPlane.parse)).toEqual([
    { axis: 1 },
    { axis: 2, place: -3 },
    undefined,
    undefined,
  ]);
});
