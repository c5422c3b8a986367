// Joins a mesh's feature edges, and those of a section through it, into lines, arcs and curves.
import { Matrix3, Vector3 } from 'three';

import type { Cut } from '../../shared/planes.ts';
import type { MeshGeometry } from '../worker/views.ts';

export interface Circle {
  centre: Vector3;
  axis: Vector3;
  radius: number;
}

export interface Curve {
  /** From one corner to the next. A closed one has its first point twice. */
  points: Vector3[];
  isStraight: boolean;
  circle: Circle | undefined;
}

export interface Curves {
  curves: Curve[];
  corners: Vector3[];
}

/** Where a feature line turns by more, it has a corner. */
const LEAST_KINK = Math.PI / 4;
/** In accuracies. Any curve that bows less would pass for an arc. */
const LEAST_BOW = 4;

/** Each point's neighbours. */
type Graph = Map<Vector3, Set<Vector3>>;

function join(graph: Graph, a: Vector3, b: Vector3): void {
  graph.set(a, (graph.get(a) ?? new Set<Vector3>()).add(b));
  graph.set(b, (graph.get(b) ?? new Set<Vector3>()).add(a));
}

/** Kåsa's least squares, in the plane of the points' area. */
function circleThrough(points: Vector3[]): Circle {
  const mean = points.reduce((sum, point) => sum.add(point), new Vector3());
  mean.divideScalar(points.length);
  const arms = points.map((point) => point.clone().sub(mean));
  const axis = new Vector3();
  arms.forEach((arm, i) => axis.add(arm.clone().cross(arms[(i + 1) % arms.length])));
  axis.normalize();
  // The axis is among the rows, so that the centre stays in the plane.
  const [products, right] = [new Matrix3().multiplyScalar(0), new Vector3()];
  const add = (row: Vector3, value: number) => {
    const parts = row.toArray();
    products.elements.forEach((sum, k, all) => (all[k] = sum + parts[k % 3] * parts[(k / 3) | 0]));
    right.addScaledVector(row, value);
  };
  for (const arm of arms) add(arm.clone().projectOnPlane(axis), arm.lengthSq() / 2);
  add(axis, 0);
  const centre = right.applyMatrix3(products.invert()).add(mean);
  const radius = points.reduce((sum, point) => sum + point.distanceTo(centre), 0) / points.length;
  return { centre, axis, radius };
}

function curveThrough(points: Vector3[], accuracy: number): Curve {
  const chord = points[points.length - 1].clone().sub(points[0]).normalize();
  const offChord = (point: Vector3) => point.clone().sub(points[0]).projectOnPlane(chord).length();
  const bow = points.reduce((most, point) => Math.max(most, offChord(point)), 0);
  const circle =
    bow > LEAST_BOW * accuracy && points.length > 4 ? circleThrough(points) : undefined;
  const isOn = ({ centre, axis, radius }: Circle, point: Vector3) => {
    const arm = point.clone().sub(centre);
    return Math.hypot(arm.length() - radius, arm.dot(axis)) <= accuracy;
  };
  const isRound = circle && points.every((point) => isOn(circle, point));
  return { points, isStraight: bow <= accuracy, circle: isRound ? circle : undefined };
}

/** Uses the graph up. */
function traced(graph: Graph, isCorner: (point: Vector3) => boolean, accuracy: number): Curves {
  const corners = new Set(
    [...graph.keys()].filter((point) => graph.get(point)?.size !== 2 || isCorner(point)),
  );
  const curves: Curve[] = [];
  for (const start of [...corners, ...graph.keys()]) {
    while (graph.get(start)?.size) {
      const points = [start];
      for (let at = start; points.length === 1 || (at !== start && !corners.has(at));) {
        const [next] = graph.get(at) ?? [];
        graph.get(at)?.delete(next);
        graph.get(next)?.delete(at);
        points.push((at = next));
      }
      curves.push(curveThrough(points, accuracy));
    }
  }
  return { curves, corners: [...corners] };
}

/** `edges` are pairs of indices. `accuracy` is how far a line or an arc may be from its points. */
export function edgeCurves(positions: Float32Array, edges: Uint32Array, accuracy: number): Curves {
  const points = new Map(
    [...new Set(edges)].map((v) => [v, new Vector3().fromArray(positions, 3 * v)]),
  );
  const graph: Graph = new Map();
  for (let i = 0; i < edges.length; i += 2) {
    const [a, b] = [points.get(edges[i]), points.get(edges[i + 1])];
    if (a && b) join(graph, a, b);
  }
  const isKink = (point: Vector3) => {
    const [before, after] = graph.get(point) ?? [];
    return point.clone().sub(before).angleTo(after.clone().sub(point)) > LEAST_KINK;
  };
  return traced(graph, isKink, accuracy);
}

/** The outline of the section, with a corner wherever it crosses one of the `edges`. */
export function sectionCurves(
  { positions, triangles }: Pick<MeshGeometry, 'positions' | 'triangles'>,
  edges: Uint32Array,
  { normal, offset }: Cut,
  accuracy: number,
): Curves {
  const count = positions.length / 3;
  const at = (v: number) => new Vector3().fromArray(positions, 3 * v);
  const up = new Vector3(...normal);
  const heights = Float64Array.from({ length: count }, (_, v) => up.dot(at(v)) - offset);
  const keyOf = (a: number, b: number) => Math.min(a, b) * count + Math.max(a, b);
  const crossings = new Map<number, Vector3>();
  const crossing = (a: number, b: number): Vector3[] => {
    if (heights[a] > 0 === heights[b] > 0) return [];
    const point =
      crossings.get(keyOf(a, b)) ?? at(a).lerp(at(b), heights[a] / (heights[a] - heights[b]));
    crossings.set(keyOf(a, b), point);
    return [point];
  };
  const graph: Graph = new Map();
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = [triangles[i], triangles[i + 1], triangles[i + 2]];
    if (heights[a] > 0 === heights[b] > 0 && heights[b] > 0 === heights[c] > 0) continue;
    const [from, to] = [...crossing(a, b), ...crossing(b, c), ...crossing(c, a)];
    join(graph, from, to);
  }
  const corners = new Set<Vector3 | undefined>();
  for (let i = 0; i < edges.length; i += 2)
    corners.add(crossings.get(keyOf(edges[i], edges[i + 1])));
  return traced(graph, (point) => corners.has(point), accuracy);
}
