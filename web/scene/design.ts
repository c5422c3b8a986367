// The CAD stage: faces coloured by their kind, with their edges.
import type { FaceFigures } from '../../shared/design.ts';
import { COLOURS, FACE_COLOURS } from '../viewer/colours.ts';
import type { LinesDrawable } from '../viewer/drawables.ts';
import type { StageResult } from '../worker/service.ts';
import type { MeshGeometry } from '../worker/views.ts';
import { remember } from '../state/remember.ts';

type Design = Pick<StageResult<'cad'>, 'figures'> & { mesh: MeshGeometry };

const NO_EDGES = new Uint32Array();

export function faceColour({ kind, fellBack }: Pick<FaceFigures, 'kind' | 'fellBack'>): string {
  return FACE_COLOURS[fellBack ? 'fellBack' : kind];
}

const channels = (colour: string) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));

/** A cut's cap is face -1, and so comes last in a list. */
const faceAt = ({ patches }: Design['mesh'], corner: number) =>
  patches?.[Math.floor(corner / 3)] ?? 0;

/** Triangles that share no vertex, since a vertex on an edge would have two colours. */
export const colouredByKind = remember(({ mesh, figures }: Design) => {
  const palette = [...figures.faces.map(faceColour), COLOURS.cap].map(channels);
  const positions = new Float32Array(3 * mesh.triangles.length);
  const colours = new Uint8Array(positions.length);
  mesh.triangles.forEach((vertex, corner) => {
    positions.set(mesh.positions.subarray(3 * vertex, 3 * vertex + 3), 3 * corner);
    colours.set(palette.at(faceAt(mesh, corner)) ?? [], 3 * corner);
  });
  return { positions, colours, triangles: mesh.triangles.map((_, corner) => corner) };
});

/** For each face, the sides of its triangles that it shares with none of its own. */
export const faceOutlines = remember(({ mesh }: Design): Map<number, Uint32Array> => {
  const vertices = mesh.positions.length / 3;
  const sides = new Map<number, Set<number>>();
  mesh.triangles.forEach((from, corner) => {
    const to = mesh.triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    const own = sides.get(faceAt(mesh, corner)) ?? new Set();
    sides.set(faceAt(mesh, corner), own);
    if (!own.delete(to * vertices + from)) own.add(from * vertices + to);
  });
  const ends = (side: number) => [Math.floor(side / vertices), side % vertices];
  return new Map([...sides].map(([face, own]) => [face, Uint32Array.from([...own].flatMap(ends))]));
});

/** An edge between two faces comes twice. */
export const allOutlines = remember((design: Design) =>
  Uint32Array.from([...faceOutlines(design).values()].flatMap((outline) => [...outline])),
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
    edges: faceOutlines(design).get(face) ?? NO_EDGES,
    colour: COLOURS.selected,
    pixels: 3,
    marker: true,
  };
}
