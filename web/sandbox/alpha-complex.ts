// Alpha shapes in the plane, as in section 5 of Bajaj, Bernardini and Xu 1995.
import Delaunator from 'delaunator';

export type Point = [x: number, y: number];
export type Segment = [Point, Point];

interface Triangle {
  corners: Point[];
  /** Of the circle through its corners: a vertex of the Voronoi diagram. */
  centre: Point;
  radius: number;
}

/** A Delaunay edge. The centres of the empty circles through its ends form its Voronoi edge. */
interface Edge {
  ends: Segment;
  /** How far that reaches along the edge's bisector, from its midpoint. Infinite on the hull. */
  from: number;
  to: number;
}

export interface Diagram {
  triangles: Triangle[];
  edges: Edge[];
}

/** Stands for the end of a Voronoi edge that has none. */
const FAR = 1e4;

export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function alongBisector([a, b]: Segment, offset: number): Point {
  const scale = offset / distance(a, b);
  return [(a[0] + b[0]) / 2 - scale * (b[1] - a[1]), (a[1] + b[1]) / 2 + scale * (b[0] - a[0])];
}

/** Where on the bisector of `a` and `b` a circle through them also passes through `c`. */
function centreOffset([a, b]: Segment, c: Point): number {
  const toA = [a[0] - c[0], a[1] - c[1]];
  const toB = [b[0] - c[0], b[1] - c[1]];
  const cotangent = (toA[0] * toB[0] + toA[1] * toB[1]) / (toA[0] * toB[1] - toA[1] * toB[0]);
  return (cotangent * distance(a, b)) / 2;
}

export function diagramOf(points: Point[]): Diagram {
  const { triangles, halfedges, hull } = Delaunator.from(points);
  const corner = (halfedge: number, turn: number) =>
    points[triangles[halfedge - (halfedge % 3) + ((halfedge + turn) % 3)]];
  const diagram: Diagram = { triangles: [], edges: [] };
  // Points on one line have no triangles, and Delaunator gives them in order as the hull.
  for (let i = 1; triangles.length === 0 && i < hull.length; i++) {
    diagram.edges.push({
      ends: [points[hull[i - 1]], points[hull[i]]],
      from: -Infinity,
      to: Infinity,
    });
  }
  halfedges.forEach((twin, halfedge) => {
    const ends: Segment = [corner(halfedge, 0), corner(halfedge, 1)];
    const from = centreOffset(ends, corner(halfedge, 2));
    if (halfedge % 3 === 0) {
      const centre = alongBisector(ends, from);
      diagram.triangles.push({
        corners: [...ends, corner(halfedge, 2)],
        centre,
        radius: distance(centre, ends[0]),
      });
    }
    if (twin < halfedge)
      diagram.edges.push({
        ends,
        from,
        to: twin < 0 ? Infinity : centreOffset(ends, corner(twin, 2)),
      });
  });
  return diagram;
}

export function voronoiEdge({ ends, from, to }: Edge): Segment {
  return [alongBisector(ends, Math.max(from, -FAR)), alongBisector(ends, Math.min(to, FAR))];
}

/** The centres of the discs of this radius that touch both ends and hold no point. */
export function restingPlaces({ ends, from, to }: Edge, radius: number): Point[] {
  const offset = Math.sqrt(radius ** 2 - (distance(...ends) / 2) ** 2);
  return [-offset, offset]
    .filter((along) => from <= along && along <= to)
    .map((along) => alongBisector(ends, along));
}

/** The triangles that the disc cannot enter, and the edges that it can rest on. */
export function alphaShape({ triangles, edges }: Diagram, radius: number) {
  return {
    interior: triangles.filter((triangle) => triangle.radius < radius),
    boundary: edges.filter((edge) => restingPlaces(edge, radius).length > 0),
  };
}
