// The CAD stage: faces coloured by their kind, with their edges.
import type { FaceFigures } from '../../shared/design.ts';
import { COLOURS, FACE_COLOURS } from '../viewer/colours.ts';
import type { LinesDrawable, MeshDrawable } from '../viewer/drawables.ts';
import type { StageResult } from '../worker/service.ts';
import { remember } from './remember.ts';

type Design = StageResult<'cad'>;

export function faceColour({ kind, fellBack }: Pick<FaceFigures, 'kind' | 'fellBack'>): string {
  return FACE_COLOURS[fellBack ? 'fellBack' : kind];
}

const channels = (colour: string) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/** Triangles that share no vertex, since a vertex on an edge would have two colours. */
export const colouredByKind = remember(({ mesh, figures }: Design): Partial<MeshDrawable> => {
  const palette = figures.faces.map((face) => channels(faceColour(face)));
  const positions = new Float32Array(3 * mesh.triangles.length);
  const colours = new Uint8Array(positions.length);
  mesh.triangles.forEach((vertex, corner) => {
    positions.set(mesh.positions.subarray(3 * vertex, 3 * vertex + 3), 3 * corner);
    colours.set(palette[mesh.patches?.[Math.floor(corner / 3)] ?? 0], 3 * corner);
  });
  return { positions, colours, triangles: mesh.triangles.map((_, corner) => corner) };
});

/** For each face, the sides of its triangles that it shares with none of its own. */
const outlines = remember(({ mesh, figures }: Design): Uint32Array[] => {
  const vertices = mesh.positions.length / 3;
  const sides = figures.faces.map(() => new Set<number>());
  mesh.triangles.forEach((from, corner) => {
    const to = mesh.triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    const own = sides[mesh.patches?.[Math.floor(corner / 3)] ?? 0];
    if (!own.delete(to * vertices + from)) own.add(from * vertices + to);
  });
  return sides.map((own) =>
    Uint32Array.from([...own].flatMap((side) => [Math.floor(side / vertices), side % vertices])),
  );
});

const allOutlines = remember((design: Design) =>
  Uint32Array.from(outlines(design).flatMap((outline) => [...outline])),
);

export function faceEdges(design: Design): LinesDrawable {
  const { positions } = design.mesh;
  return {
    kind: 'lines',
    positions,
    edges: allOutlines(design),
    colour: COLOURS.edge,
    pixels: 1.5,
  };
}

export function faceOutline(design: Design, face: number): LinesDrawable {
  return {
    ...faceEdges(design),
    edges: outlines(design)[face],
    colour: COLOURS.selected,
    pixels: 3,
    marker: true,
  };
}
