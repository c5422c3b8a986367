// The drawables that the workspace and the tour both use.
import { COLOURS } from '../viewer/colours.ts';
import type { LinesDrawable, MeshDrawable, PointsDrawable } from '../viewer/drawables.ts';
import type { LinesView, MeshGeometry } from '../worker/views.ts';

export function markers(positions: Float32Array, colour: string, pixels: number): PointsDrawable {
  return { kind: 'points', positions, colour, size: 0, leastPixels: pixels, marker: true };
}

/** Dots on a surface, or a little under it, that the rest of the surface hides. */
export function pins(positions: Float32Array, colour: string, pixels: number): PointsDrawable {
  return { kind: 'points', positions, colour, size: 0, leastPixels: pixels, seenThrough: 0.02 };
}

/** Plain dots, about as wide as a scan's points are apart. */
export function dots({ positions }: { positions: Float32Array }): PointsDrawable {
  const size = 2 / Math.sqrt(positions.length);
  return { kind: 'points', positions, colour: COLOURS.points, size, leastPixels: 1.5 };
}

export function plainMesh(mesh: Omit<MeshGeometry, 'sharpEdges'>): MeshDrawable {
  const { positions, triangles, normals, patches } = mesh;
  const colour = normals ? COLOURS.surface : COLOURS.mesh;
  return { kind: 'mesh', positions, triangles, normals, patches, colour, shading: 'smooth' };
}

export function creases({ positions, sharpEdges }: MeshGeometry): LinesDrawable {
  return { kind: 'lines', positions, edges: sharpEdges, colour: COLOURS.crease, pixels: 2 };
}

export function wires({ positions, edges }: LinesView): LinesDrawable {
  return { kind: 'lines', positions, edges, colour: COLOURS.cage, pixels: 1 };
}
