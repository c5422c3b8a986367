// The sandbox's points, and what is shown of them.
import { computed, signal } from '@preact/signals';

import { diagramOf, distance, type Point } from './alpha-complex.ts';

/** The board reaches this far from its centre, in its shorter direction. */
export const HALF_SIDE = 100;
/** A stroke leaves points this far apart. */
const PITCH = 7;
const MOST_POINTS = 2000;

/** A three-lobed outline with a hole, sampled a little unevenly. */
function example(): Point[] {
  const ring = (points: number, radius: (angle: number) => number) =>
    Array.from({ length: points }, (_, i): Point => {
      const angle = (2 * Math.PI * (i + 0.3 * Math.sin(7.3 * i))) / points;
      return [radius(angle) * Math.cos(angle), radius(angle) * Math.sin(angle) + 6];
    });
  return [
    ...ring(50, (angle) => 68 + 18 * Math.sin(3 * angle)),
    ...ring(12, (angle) => 19 + 2 * Math.cos(2 * angle)),
  ];
}

export const points = signal(example());
export const diagram = computed(() => diagramOf(points.value));
export const radius = signal(11);
export const shown = signal({ delaunay: true, voronoi: false, discs: false });

export function restoreExample(): void {
  points.value = example();
}

export function addPoint(point: Point): void {
  const crowded = points.value.some((other) => distance(other, point) < PITCH);
  if (!crowded && points.value.length < MOST_POINTS) points.value = [...points.value, point];
}

/** Removes the point under this one, or else adds it. */
export function togglePoint(point: Point): void {
  const others = points.value.filter((other) => distance(other, point) >= PITCH / 2);
  points.value = others.length < points.value.length ? others : [...others, point];
}
