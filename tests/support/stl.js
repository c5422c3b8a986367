import { STLLoader } from 'three/addons/loaders/STLLoader.js';

/** Reads an STL with three.js, welds equal corners, and measures it. */
export function inspectStl(bytes) {
  const { array } = new STLLoader().parse(Uint8Array.from(bytes).buffer).attributes.position;
  const corners = Array.from({ length: array.length / 3 }, (_, i) => [
    ...array.subarray(3 * i, 3 * i + 3),
  ]);
  const edges = new Set();
  let volume = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b, c] = corners.slice(i, i + 3);
    edges.add(`${a}>${b}`).add(`${b}>${c}`).add(`${c}>${a}`);
    for (const [x, y, z] of [
      [0, 1, 2],
      [1, 2, 0],
      [2, 0, 1],
    ])
      volume += (a[x] * (b[y] * c[z] - b[z] * c[y])) / 6;
  }
  const hasTwin = (edge) => edges.has(edge.split('>').reverse().join('>'));
  const triangles = corners.length / 3;
  const euler = new Set(corners.map(String)).size - edges.size / 2 + triangles;
  return {
    corners,
    triangles,
    volume,
    watertight: triangles > 0 && edges.size === corners.length && [...edges].every(hasTwin),
    genus: (2 - euler) / 2,
  };
}
