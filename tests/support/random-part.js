// A machined block with random dimensions, made by Open CASCADE and scanned in a random pose.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { Quaternion, Triangle, Vector3 } from 'three';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';

import { draw } from './open-cascade.js';
import { randomStream } from './random.js';

const POINTS = 50_000;
const NOISE = 0.02;

function trianglesOf(path) {
  const { position } = new STLLoader().parse(Uint8Array.from(readFileSync(path)).buffer).attributes;
  return Array.from({ length: position.count / 3 }, (_, t) =>
    new Triangle().setFromAttributeAndIndices(position, 3 * t, 3 * t + 1, 3 * t + 2),
  );
}

function sample(triangles, random) {
  const gaussian = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const area = triangles.reduce((sum, triangle) => sum + triangle.getArea(), 0);
  const points = [];
  let owed = 0;
  for (const triangle of triangles) {
    for (owed += (POINTS * triangle.getArea()) / area; owed >= 1; owed--) {
      const [root, share] = [Math.sqrt(random()), random()];
      const point = triangle.a.clone().lerp(triangle.b.clone().lerp(triangle.c, share), root);
      points.push(point.addScaledVector(triangle.getNormal(new Vector3()), NOISE * gaussian()));
    }
  }
  const turn = new Quaternion(gaussian(), gaussian(), gaussian(), gaussian()).normalize();
  return { points: points.map((point) => point.applyQuaternion(turn).toArray()), turn };
}

/** In millimetres. It has two fillets, a chamfer, a bore, a counterbored one and a blind one. */
export function randomPart(folder, seed) {
  const random = randomStream(7919 * seed + 104_729);
  const between = (low, high) => low + (high - low) * random();
  const [length, width, height] = [between(75, 100), between(35, 55), between(14, 24)];
  const [fillet, chamfer] = [between(3, 9), between(2, 5)];
  const holes = [
    { along: 0.22, diameter: between(6, 9), depth: height },
    { along: 0.48, diameter: between(14, 17), depth: between(4, 8) },
    { along: 0.48, diameter: between(9.5, 11), depth: height },
    { along: 0.76, diameter: between(11.5, 13.5), depth: between(5, 9) },
  ];
  const across = between(0.35, 0.65) * width;
  const drill = ({ along, diameter, depth }) =>
    `pcylinder drill ${diameter / 2} 99;
    ttranslate drill ${along * length} ${across} ${depth < height ? height - depth : -1};
    bcut part part drill;`;
  const said = draw(
    folder,
    `box block ${length} ${width} ${height}; explode block e;
    blend part block ${fillet} block_1 ${fillet} block_3;
    box knife -99 -99 0 198 198 99; trotate knife 0 0 0 0 1 0 45;
    ttranslate knife ${length - chamfer} 0 ${height}; bcut part part knife;
    ${holes.map(drill).join('\n')}
    puts [vprops part]; incmesh part 0.001; writestl part truth.stl 1`,
  );
  const { points, turn } = sample(trianglesOf(join(folder, 'truth.stl')), random);
  holes[2].depth -= holes[1].depth;
  const volume = Number(/Mass *: *(\S+)/.exec(said)[1]);
  return {
    points,
    up: new Vector3(0, 0, 1).applyQuaternion(turn).toArray(),
    fillet,
    holes,
    volume,
  };
}
