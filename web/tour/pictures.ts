// What each step of the tour draws.
import { creases, dots, markers, plainMesh, wires } from '../scene/parts.ts';
import { remember } from '../scene/remember.ts';
import type { State } from '../state/state.ts';
import { COLOURS } from '../viewer/colours.ts';
import type { Picture } from '../viewer/drawables.ts';
import type { Lesson, Lessons, StepName } from '../worker/lessons.ts';

const smallDots = (positions: Float32Array) => ({
  ...dots({ positions }),
  size: 0.004,
  leastPixels: 2,
});

/** Finer triangles would be all edge. */
const LAST_WIRED_LEVEL = 2;

/** In shares of the largest. A smaller ordinate is zero but for rounding. */
const NEGLIGIBLE = 1e-6;

export const signsOf = remember((ordinates: Float64Array) => {
  const least = NEGLIGIBLE * Math.max(...ordinates.map(Math.abs));
  const where = (holds: (ordinate: number) => boolean) =>
    Int32Array.from(ordinates.keys()).filter((i) => holds(ordinates[i]));
  return {
    positive: where((ordinate) => ordinate > least),
    negative: where((ordinate) => ordinate < -least),
    zero: where((ordinate) => Math.abs(ordinate) <= least),
  };
});

const PICTURES: { [Name in StepName]: (lesson: Lessons[Name]) => Picture } = {
  delaunay: ({ mesh, points }) => ({
    mesh: { ...plainMesh(mesh), patchColours: true },
    points: smallDots(points),
  }),
  alpha: ({ mesh, points }) => ({
    mesh: { ...plainMesh(mesh), shading: 'wireframe', unoriented: true },
    points: smallDots(points),
  }),
  sculpturing: ({ mesh }) => ({ mesh: { ...plainMesh(mesh), shading: 'wireframe' } }),
  tags: ({ mesh, normals, corners }) => ({
    mesh: { ...plainMesh(mesh), shading: 'wireframe' },
    creases: creases(mesh),
    normals: { kind: 'lines', positions: normals, colour: COLOURS.inside, pixels: 1.5 },
    corners: { ...markers(corners, COLOURS.doubtful, 9), marker: false, seenThrough: 0.02 },
  }),
  hull: ({ hull, surface }) => ({
    mesh: plainMesh(surface),
    hull: { ...plainMesh(hull), filled: hull.filled, shading: 'wireframe', unoriented: true },
  }),
  patch: ({ surface, cell, net, ordinates }) => {
    const { positive, negative, zero } = signsOf(ordinates);
    return {
      mesh: { ...plainMesh(surface), filled: surface.filled },
      cell: { ...wires(cell), colour: COLOURS.doubtful, pixels: 2.5, marker: true },
      net: { ...wires(net), marker: true },
      positive: { ...markers(net.positions, COLOURS.outside, 10), indices: positive },
      negative: { ...markers(net.positions, COLOURS.inside, 10), indices: negative },
      zero: { ...markers(net.positions, COLOURS.cage, 10), indices: zero },
    };
  },
  subdivision: ({ mesh, value }) => ({
    mesh: { ...plainMesh(mesh), shading: value <= LAST_WIRED_LEVEL ? 'wireframe' : 'flat' },
    creases: creases(mesh),
  }),
  refinement: ({ mesh }) => ({
    mesh: { ...plainMesh(mesh), patchColours: true },
    cells: mesh.cage && { ...wires(mesh.cage), opacity: 0.5 },
  }),
};

/** Nothing outside the tour. Until a step is ready, the bare points. */
export function tourPicture({ tour, scan }: State): Picture | undefined {
  if (!tour || !scan?.points) return undefined;
  const draw = PICTURES[tour.step] as (lesson: Lesson) => Picture;
  return tour.lesson ? draw(tour.lesson) : { points: { ...dots(scan.points), shaded: true } };
}
