// Turns the camera to the place of a finding, from a side where nothing hides it.
import { Ray, Triangle, Vector3 } from 'three';

import type { Vector } from '../../shared/stages.ts';
import { judgedResult, toView } from '../state/derived.ts';
import { wholeScan } from '../state/extent.ts';
import { state, update } from '../state/state.ts';
import { poseFor } from '../viewer/camera-rig.ts';
import type { MeshGeometry } from '../worker/views.ts';
import { frameScan } from './camera.ts';

/** In the view frame. A place this near to the surface is on it, and is not hidden by it. */
const ON_SURFACE = 0.02;
const LEAST_RADIUS = 0.22;

/** To the faces, edges and corners of a cube. */
const DIRECTIONS = [-1, 0, 1]
  .flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => new Vector3(x, y, z))))
  .filter((direction) => direction.lengthSq() > 0)
  .map((direction) => direction.normalize());

/** Gives the same object each time, with other corners. */
function* trianglesOf({ positions, triangles }: MeshGeometry): Generator<Triangle> {
  const triangle = new Triangle();
  for (let i = 0; i < triangles.length; i += 3) {
    triangle.a.fromArray(positions, 3 * triangles[i]);
    triangle.b.fromArray(positions, 3 * triangles[i + 1]);
    triangle.c.fromArray(positions, 3 * triangles[i + 2]);
    yield triangle;
  }
}

function nearestSurface(mesh: MeshGeometry, place: Vector3) {
  const [foot, normal] = [new Vector3(), new Vector3()];
  let distance = Infinity;
  for (const triangle of trianglesOf(mesh)) {
    if (!(triangle.closestPointToPoint(place, foot).distanceTo(place) < distance)) continue;
    distance = foot.distanceTo(place);
    triangle.getNormal(normal);
  }
  return { distance, normal };
}

function isClear(mesh: MeshGeometry, place: Vector3, direction: Vector3): boolean {
  const ray = new Ray(place.clone().addScaledVector(direction, ON_SURFACE), direction);
  const hit = new Vector3();
  for (const { a, b, c } of trianglesOf(mesh))
    if (ray.intersectTriangle(a, b, c, false, hit)) return false;
  return true;
}

/** `places` are in the scan's coordinates. Each call goes on to the next, and none shows it all. */
export function showPlaces(places: Vector[]): void {
  const now = state.peek();
  const mesh = judgedResult(now)?.mesh;
  if (!now.scan || !mesh || places.length === 0) return frameScan();
  const { view } = now.scan;
  const inView = places.map((place) => toView(view, place));
  const last = inView.findIndex((place) => String(place) === String(now.spotlight));
  const spotlight = inView[(last + 1) % inView.length];

  const place = new Vector3(...spotlight);
  const { distance, normal } = nearestSurface(mesh, place);
  const outward = place.clone().sub(new Vector3(...wholeScan(now).centre));
  const best =
    distance > ON_SURFACE && outward.length() > ON_SURFACE ? outward.normalize() : normal;
  const from =
    [best, ...DIRECTIONS.toSorted((a, b) => b.dot(best) - a.dot(best))].find((direction) =>
      isClear(mesh, place, direction),
    ) ?? best;
  const radius = Math.max(LEAST_RADIUS, 2 * distance);
  const camera = poseFor({ centre: spotlight, radius, from: from.toArray() });
  update({ spotlight, camera, section: undefined });
}
