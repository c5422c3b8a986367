// What each step of the tour draws.
import { creases, dots, markers, plainMesh } from '../scene/parts.ts';
import type { State } from '../state/state.ts';
import { COLOURS } from '../viewer/colours.ts';
import type { Picture } from '../viewer/drawables.ts';
import type { Lesson, Lessons, StepName } from '../worker/lessons.ts';

const smallDots = (positions: Float32Array) => ({
  ...dots({ positions }),
  size: 0.004,
  leastPixels: 2,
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
};

/** Nothing outside the tour. Until a step is ready, the bare points. */
export function tourPicture({ tour, scan }: State): Picture | undefined {
  if (!tour || !scan?.points) return undefined;
  const draw = PICTURES[tour.step] as (lesson: Lesson) => Picture;
  return tour.lesson ? draw(tour.lesson) : { points: { ...dots(scan.points), shaded: true } };
}
