// A plate with one bore, whose every dimension is known, as points and as a mesh.
import { ExtrudeGeometry, Mesh, Path, Shape } from 'three';
import { STLExporter } from 'three/addons/exporters/STLExporter.js';

import { randomStream } from './random.js';

/** From the origin. The bore leaves a wall of 10 at x = 0, and the far corner is rounded. */
export const PLATE = {
  length: 123.4,
  width: 60,
  height: 41,
  bore: [22, 25],
  radius: 12,
  fillet: 20,
};

const { length, width, height, bore, radius, fillet } = PLATE;

export const PLATE_AREA = length * width - Math.PI * radius ** 2 - (1 - Math.PI / 4) * fillet ** 2;

function outline() {
  const shape = new Shape()
    .moveTo(0, 0)
    .lineTo(length, 0)
    .lineTo(length, width - fillet);
  shape
    .absarc(length - fillet, width - fillet, fillet, 0, Math.PI / 2)
    .lineTo(0, width)
    .lineTo(0, 0);
  shape.holes.push(new Path().absarc(...bore, radius, 0, 2 * Math.PI));
  return shape;
}

const isOnPlate = (x, y) =>
  Math.hypot(x - bore[0], y - bore[1]) > radius &&
  Math.hypot(Math.max(x - length + fillet, 0), Math.max(y - width + fillet, 0)) < fillet;

/** `density` is in points to the square unit. */
export function platePoints(density = 0.3) {
  const random = randomStream(1);
  const some = (area, make) => Array.from({ length: density * area }, make);
  const shape = outline();
  const walls = [shape, ...shape.holes].flatMap((path) =>
    some(path.getLength() * height, () => [...path.getPoint(random()), height * random()]),
  );
  const faces = [0, height].flatMap((z) =>
    some(length * width, () => [length * random(), width * random(), z]),
  );
  return [...walls, ...faces.filter(([x, y]) => isOnPlate(x, y))];
}

/** As text. `place` may move, turn or scale the geometry. */
export function plateStl(thickness = height, place = (geometry) => geometry) {
  const options = { depth: thickness, bevelEnabled: false, curveSegments: 60 };
  return new STLExporter().parse(new Mesh(place(new ExtrudeGeometry(outline(), options))));
}
