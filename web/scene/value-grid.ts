import { DataUtils } from 'three';

import type { ColourMap, ValueGrid } from '../viewer/drawables.ts';

const MOST_NODES_ACROSS = 160;
/** In spacings. Each node then has several points around it, also where they lie at random. */
const LEAST_CELL = 1.4;
/** More would not change a mean. */
const MOST_POINTS = 1_000_000;
/** A value past the map's range is kept, to be read, as far as a half float holds it. */
const MOST_SHARE = 60_000;

function boxOf(positions: Float32Array) {
  const [low, high] = [Infinity, -Infinity].map((start) => [start, start, start]);
  positions.forEach((x, i) => {
    low[i % 3] = Math.min(low[i % 3], x);
    high[i % 3] = Math.max(high[i % 3], x);
  });
  return { low, extents: high.map((x, axis) => x - low[axis]) };
}

/**
 * Spreads the points' values over a grid round the mesh. The mesh can then be coloured at the scan's
 * detail, however large its triangles are.
 */
export function valueGrid(
  points: Float32Array,
  map: Omit<ColourMap, 'palette'>,
  mesh: Float32Array,
  spacing: number,
): ValueGrid {
  const { low, extents } = boxOf(mesh);
  const cell = Math.max(LEAST_CELL * spacing, Math.max(...extents) / MOST_NODES_ACROSS);
  const origin = low.map((x) => x - cell);
  const nodes = extents.map((extent) => Math.ceil(extent / cell) + 3);
  const [nx, ny, nz] = nodes;
  const sums = new Float32Array(nx * ny * nz);
  const weights = new Float32Array(sums.length);

  const stride = Math.ceil(map.values.length / MOST_POINTS);
  for (let i = 0; i < map.values.length; i += stride) {
    const [x, y, z] = origin.map((start, axis) => (points[3 * i + axis] - start) / cell);
    const inGrid = Math.min(x, y, z) >= 0 && x < nx - 1 && y < ny - 1 && z < nz - 1;
    if (!inGrid || Number.isNaN(map.values[i])) continue;
    for (let corner = 0; corner < 8; corner++) {
      const a = Math.floor(x) + (corner & 1);
      const b = Math.floor(y) + ((corner >> 1) & 1);
      const c = Math.floor(z) + (corner >> 2);
      const weight = (1 - Math.abs(x - a)) * (1 - Math.abs(y - b)) * (1 - Math.abs(z - c));
      sums[a + nx * (b + ny * c)] += weight * map.values[i];
      weights[a + nx * (b + ny * c)] += weight;
    }
  }

  const cells = new Uint16Array(2 * sums.length);
  for (let node = 0; node < sums.length; node++) {
    if (weights[node] === 0) continue;
    const share = (sums[node] / weights[node] - map.low) / (map.high - map.low);
    cells[2 * node] = DataUtils.toHalfFloat(Math.min(Math.max(share, -MOST_SHARE), MOST_SHARE));
    cells[2 * node + 1] = DataUtils.toHalfFloat(1);
  }
  return { cells, nodes, origin, cell };
}
