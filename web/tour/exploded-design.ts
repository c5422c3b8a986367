// A design's faces, each moved off along its own normal and away from the middle.
import { Triangle, Vector3 } from 'three';

import { colouredByKind } from '../scene/design.ts';
import { plainMesh } from '../scene/parts.ts';
import { remember } from '../state/remember.ts';
import type { Picture } from '../viewer/drawables.ts';
import type { Lessons } from '../worker/lessons.ts';

/** At the slider's end: in the view frame, and in shares of a face's distance from the middle. */
const MOST_LIFT = 0.08;
const MOST_SPREAD = 0.5;

const offsetsOf = remember((design: Lessons['design']): Vector3[] => {
  const { positions } = colouredByKind(design);
  const sums = design.figures.faces.map(() => ({ area: 0, offset: new Vector3() }));
  const [triangle, part] = [new Triangle(), new Vector3()];
  design.mesh.patches?.forEach((face, t) => {
    [triangle.a, triangle.b, triangle.c].forEach((corner, k) =>
      corner.fromArray(positions, 9 * t + 3 * k),
    );
    const area = triangle.getArea();
    sums[face].area += area;
    sums[face].offset.addScaledVector(triangle.getNormal(part), area * MOST_LIFT);
    sums[face].offset.addScaledVector(triangle.getMidpoint(part), area * MOST_SPREAD);
  });
  return sums.map(({ area, offset }) => offset.divideScalar(area || 1));
});

export const explodedDesign = remember((design: Lessons['design'], share: number): Picture => {
  const [coloured, offsets] = [colouredByKind(design), offsetsOf(design)];
  const positions = coloured.positions.map((x, i) => {
    const face = design.mesh.patches?.[Math.floor(i / 9)] ?? 0;
    return x + share * offsets[face].getComponent(i % 3);
  });
  return { mesh: { ...plainMesh(design.mesh), ...coloured, positions } };
});
