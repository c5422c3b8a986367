// Finds the flat face round a triangle, on a mesh that does not know its faces.
import { Plane, Triangle, Vector3 } from 'three';

import { remember } from '../state/remember.ts';
import type { MeshGeometry } from '../worker/views.ts';

/** A face grows over the triangles that are turned less than this from its first. */
const MOST_TURN = Math.cos((8 * Math.PI) / 180);
/** The mean turn of its normals, in radians. A strip of a curved surface has about twice as much. */
const MOST_SPREAD = (2 * Math.PI) / 180;
/** In the view frame. */
const LEAST_AREA = 0.03 ** 2;
/** More would hold up the pointer, and fix the plane no better. */
const MOST_TRIANGLES = 5000;

/** The triangles at vertex v are `triangles[starts[v]]` up to the next vertex's start. */
const starsOf = remember(({ positions, triangles: corners }: MeshGeometry) => {
  const starts = new Uint32Array(positions.length / 3 + 1);
  for (const vertex of corners) starts[vertex]++;
  for (let v = 1; v < starts.length; v++) starts[v] += starts[v - 1];
  const triangles = new Uint32Array(corners.length);
  corners.forEach((vertex, corner) => (triangles[--starts[vertex]] = corner / 3));
  return { starts, triangles, planes: new Map<number, Plane>() };
});

function facetOf({ positions, triangles, normals }: MeshGeometry, t: number) {
  const [a, b, c] = [0, 1, 2].map((k) =>
    new Vector3().fromArray(positions, 3 * triangles[3 * t + k]),
  );
  const triangle = new Triangle(a, b, c);
  const normal = triangle.getNormal(new Vector3());
  return {
    normal,
    area: triangle.getArea(),
    centre: triangle.getMidpoint(new Vector3()),
    // A large triangle may be one facet of a curved surface, which only its corners tell.
    atCorners: [0, 3, 6].map((k) =>
      normals ? new Vector3().fromArray(normals, 9 * t + k) : normal,
    ),
  };
}

export function flatFaceAt(mesh: MeshGeometry, seed: number): Plane | undefined {
  const { starts, triangles, planes } = starsOf(mesh);
  if (planes.has(seed)) return planes.get(seed);
  const facets = new Map([[seed, facetOf(mesh, seed)]]);
  const [first] = facets.values();
  const tried = new Set([seed]);
  for (const t of facets.keys()) {
    if (facets.size > MOST_TRIANGLES) break;
    for (const vertex of mesh.triangles.subarray(3 * t, 3 * t + 3)) {
      for (const other of triangles.subarray(starts[vertex], starts[vertex + 1])) {
        if (tried.has(other)) continue;
        tried.add(other);
        const facet = facetOf(mesh, other);
        if (facet.normal.dot(first.normal) > MOST_TURN) facets.set(other, facet);
      }
    }
  }

  let [area, spread] = [0, 0];
  const [normal, centre] = [new Vector3(), new Vector3()];
  for (const facet of facets.values()) {
    area += facet.area;
    normal.addScaledVector(facet.normal, facet.area);
    centre.addScaledVector(facet.centre, facet.area);
  }
  for (const facet of facets.values())
    for (const own of facet.atCorners) spread += (facet.area / 3) * own.angleTo(normal);
  if (area < LEAST_AREA || spread > MOST_SPREAD * area) return undefined;
  const plane = new Plane().setFromNormalAndCoplanarPoint(
    normal.normalize(),
    centre.divideScalar(area),
  );
  for (const t of facets.keys()) planes.set(t, plane);
  return plane;
}
