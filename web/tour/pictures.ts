// What each step of the tour draws.
import { Vector3 } from 'three';

import type { Vector } from '../../shared/stages.ts';
import { creases, dots, markers, pins, plainMesh, wires } from '../scene/parts.ts';
import { bearingOf, dot } from '../state/axes.ts';
import { ballAround, wholeScan } from '../state/extent.ts';
import { remember } from '../state/remember.ts';
import type { State } from '../state/state.ts';
import { STANDARD_VIEWS, wholeShot } from '../tools/camera.ts';
import { COLOURS } from '../viewer/colours.ts';
import type { Picture, Shot } from '../viewer/drawables.ts';
import type { Lesson, Lessons, StepName } from '../worker/lessons.ts';
import { explodedDesign } from './exploded-design.ts';

const FEWEST_POINTS = 200;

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

/** The slider is logarithmic. */
export function shownPoints(all: number, value: number): number {
  const fewest = Math.min(FEWEST_POINTS, all);
  return Math.round(fewest * (all / fewest) ** Math.min(Math.max(value, 0), 1));
}

/** Steps of the golden ratio spread evenly over the file, and each choice holds the smaller ones. */
const evenChoice = remember((positions: Float32Array, count: number) =>
  Int32Array.from(
    { length: count },
    (_, i) => (((i * (Math.sqrt(5) - 1)) / 2) % 1) * (positions.length / 3),
  ),
);

const inSlice = remember(
  (positions: Float32Array, middle: number, reach: number, ...across: Vector) => {
    const heightOf = (i: number) =>
      dot(across, [...positions.subarray(3 * i, 3 * i + 3)] as Vector);
    const all = Int32Array.from({ length: positions.length / 3 }, (_, i) => i);
    return all.filter((i) => Math.abs(heightOf(i) - middle) < reach);
  },
);

const PICTURES: { [Name in StepName]: (lesson: Lessons[Name], state: State) => Picture } = {
  points: ({ value }, { scan, tour }) => {
    if (!scan?.points) return {};
    const { positions } = scan.points;
    const count = shownPoints(positions.length / 3, tour?.value ?? value);
    const indices = 3 * count < positions.length ? evenChoice(positions, count) : undefined;
    const size = Math.min(2 / Math.sqrt(3 * count), 0.012);
    return { points: { ...dots(scan.points), indices, size, shaded: true } };
  },
  noise: ({ raw, denoised, strays }, state) => {
    const [, across] = bearingOf(state);
    // About one spacing of the points, either way.
    const reach = 2 / Math.sqrt(raw.length / 3);
    // Each lies in front of those with fewer `layers`.
    const slice = (positions: Float32Array, colour: string, pixels: number, layers: number) => ({
      ...pins(positions, colour, pixels),
      indices: inSlice(positions, dot(across, wholeScan(state).centre), reach, ...across),
      seenThrough: 3 * reach * layers,
    });
    return {
      raw: slice(raw, COLOURS.reference, 4, 1),
      strays: slice(strays, COLOURS.stray, 7, 2),
      denoised: slice(denoised, COLOURS.inside, 3, 3),
    };
  },
  delaunay: ({ mesh, points }) => ({
    mesh: { ...plainMesh(mesh), patchColours: true },
    points: smallDots(points),
  }),
  alpha: ({ mesh, points }) => ({
    mesh: { ...plainMesh(mesh), shading: 'wireframe', unoriented: true },
    points: smallDots(points),
  }),
  sculpturing: ({ mesh, buried }) => ({
    mesh: { ...plainMesh(mesh), shading: 'wireframe' },
    buried: pins(buried, COLOURS.outside, 6),
  }),
  tags: ({ mesh, normals, corners }) => ({
    mesh: { ...plainMesh(mesh), shading: 'wireframe' },
    creases: creases(mesh),
    normals: { kind: 'lines', positions: normals, colour: COLOURS.inside, pixels: 1.5 },
    corners: pins(corners, COLOURS.doubtful, 9),
  }),
  hull: ({ hull, surface }) => ({
    mesh: plainMesh(surface),
    creases: creases(surface),
    hull: { ...plainMesh(hull), filled: hull.filled, shading: 'wireframe', unoriented: true },
  }),
  patch: ({ surface, sheets, cell, net, ordinates }) => {
    const { positive, negative, zero } = signsOf(ordinates);
    return {
      mesh: { ...plainMesh(surface), opacity: 0.25, closed: true },
      sheets: { ...plainMesh(sheets), colour: COLOURS.filled, unoriented: true, intangible: true },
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
  design: (lesson, { tour }) => explodedDesign(lesson, tour?.value ?? lesson.value),
};

/** Nothing outside the tour. Until a step is ready, the bare points. */
export function tourPicture(state: State): Picture | undefined {
  const { tour, scan } = state;
  if (!tour || !scan?.points) return undefined;
  const draw = PICTURES[tour.step] as (lesson: Lesson, state: State) => Picture;
  return tour.lesson
    ? draw(tour.lesson, state)
    : { points: { ...dots(scan.points), shaded: true } };
}

/** From beside the cell and a little above its base, so that its layers can be told apart. */
function patchShot({ cell }: Lessons['patch']): Shot {
  const [a, b, c, apex] = [0, 3, 6, 9].map((at) => new Vector3().fromArray(cell.positions, at));
  const base = b.clone().sub(a).cross(c.clone().sub(a)).normalize();
  const up = base.multiplyScalar(Math.sign(base.dot(apex.sub(a))));
  const beside = a.clone().lerp(b, 0.4).sub(c).normalize();
  return { ...ballAround(cell.positions), from: beside.addScaledVector(up, 0.6).toArray() };
}

/** From high enough to see daylight through an upright hole. */
const DOWN_HOLES: Vector = [0.55, -0.65, 1.35];

/** Where a step needs another direction than any scan, or more or less room. */
const SHOTS: Partial<Record<StepName, { toEye?: Vector; room?: number }>> = {
  noise: { toEye: STANDARD_VIEWS.Front, room: 0.8 },
  alpha: { toEye: DOWN_HOLES },
  sculpturing: { toEye: DOWN_HOLES },
  design: { room: 1.15 },
};

/** How a step is first seen. Nothing outside the tour. */
export function tourShot(state: State): Shot | undefined {
  const { step, lesson } = state.tour ?? {};
  if (step === 'patch' && lesson) return patchShot(lesson as Lessons['patch']);
  const { toEye, room = 1 } = (step && SHOTS[step]) ?? {};
  const shot = wholeShot(state, toEye);
  return step && { ...shot, radius: room * shot.radius };
}
