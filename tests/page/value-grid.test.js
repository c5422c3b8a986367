import { DataUtils } from 'three';
import { expect, test } from 'vitest';

import { histogram } from '../../web/scene/colour-map.ts';
import { valueGrid } from '../../web/scene/value-grid.ts';

test("a node holds the mean of the points around it, and none of a gap's", () => {
  // A row of points along x whose value is x, and a gap at each of them too.
  const xs = Array.from({ length: 1001 }, (_, i) => i / 1000);
  const points = Float32Array.from([...xs, ...xs].flatMap((x) => [x, 0, 0]));
  const values = Float32Array.from([...xs, ...xs.map(() => NaN)]);
  const { cells, nodes, origin, cell } = valueGrid(
    points,
    { values, low: 0, high: 0.1 },
    Float32Array.of(0, 0, 0, 1, 1, 1),
    0.05,
  );
  const at = (a, b, c) =>
    [...cells.subarray(2 * (a + nodes[0] * (b + nodes[1] * c))).slice(0, 2)].map(
      DataUtils.fromHalfFloat,
    );
  // Past the map's range too, so that it can be read.
  expect(at(5, 1, 1)).toEqual([expect.closeTo(10 * (origin[0] + 5 * cell), 2), 1]);
  expect(at(5, 6, 1)).toEqual([0, 0]);
});

test('a histogram counts what lies past its ends, and no gap', () => {
  const values = Float32Array.of(-9, -0.5, 0, 0.1, 1, NaN);
  expect(histogram({ values, low: -1, high: 1 }, 3)).toEqual([2, 2, 1]);
});
