import type { Frame } from '../shared/stages.ts';
import type { MeshView } from '../shared/stages/views.ts';
import type { Mesh } from './api.ts';
import { type Placement, transformOf } from './output.ts';

/** In place. `weight` is 1 for places, and 0 for directions. */
function multiply(vectors: Float32Array | Float64Array, matrix: number[], weight: 0 | 1): void {
  for (let i = 0; i < vectors.length; i += 3) {
    const [x, y, z] = [vectors[i], vectors[i + 1], vectors[i + 2]];
    for (let axis = 0, row = 0; axis < 3; axis++, row += 4)
      vectors[i + axis] =
        matrix[row] * x + matrix[row + 1] * y + matrix[row + 2] * z + matrix[row + 3] * weight;
  }
}

/** Takes a mesh out of the view frame, to where its files have it. */
export function placedMesh(
  mesh: MeshView,
  { origin, diameter }: Frame,
  placement: Placement,
): Mesh {
  const positions = new Float64Array(mesh.positions).map((x, i) => origin[i % 3] + diameter * x);
  multiply(positions, transformOf(placement), 1);
  if (mesh.normals && placement.motion) multiply(mesh.normals, placement.motion, 0);
  return {
    positions,
    indices: mesh.triangles,
    normals: mesh.normals,
    sharpEdges: mesh.sharpEdges,
    colours: mesh.colours,
    fields: Object.fromEntries(mesh.fields.map(({ name, values }) => [name, values])),
  };
}
