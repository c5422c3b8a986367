// tests/stored/1 holds what version 1 of the model file and of the link made of a ball of radius
// 1 mm, at a tolerance of 0.06 mm, with the field height = z. Users have such files, so these are
// never made again.
import { readFileSync } from 'node:fs';

import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { afterAll, describe, expect, test } from 'vitest';

import { startEngine } from '../../library/node/engine.ts';
import { openFiles } from '../../shared/io/open.ts';
import { writeResult } from '../../shared/io/save.ts';
import { openSharedModel } from '../../shared/link/share-model.ts';
import { DEFAULT_SETTINGS } from '../../shared/options.ts';

const engine = await startEngine(2);
afterAll(() => engine.close());

const stored = (name) => readFileSync(new URL(`../stored/${name}`, import.meta.url));
const request = { stage: 'surface', settings: DEFAULT_SETTINGS };

/** Gives the attributes of its vertices. */
async function expectBall() {
  expect(engine.call('measureShape', request)).toMatchObject({
    watertight: true,
    bodies: 1,
    genus: 0,
  });
  const { bytes } = await writeResult(engine, { ...request, format: 'ply' });
  const loader = new PLYLoader();
  loader.setCustomPropertyNameMapping({ height: ['height'] });
  const { attributes } = loader.parse(bytes.buffer);
  const { position } = attributes;
  for (let v = 0; v < position.count; v++) {
    const radius = Math.hypot(position.getX(v), position.getY(v), position.getZ(v));
    expect(Math.abs(radius - 1)).toBeLessThan(0.06);
  }
  return attributes;
}

// A washer of 20 mm by 3 mm, with a hole of 8 mm.
test.each([
  ['model file', () => openFiles(engine, [new File([stored('2/cad.json.gz')], 'washer.json.gz')])],
  ['link', () => openSharedModel(engine, stored('2/cad.link').toString())],
])('version 2 of a design opens as a %s', async (_, open) => {
  expect(await open()).toMatchObject({ method: 'cad', unit: 'mm' });
  const design = { ...request, stage: 'cad' };
  expect(engine.call('runStage', design).holes).toMatchObject([
    { diameter: expect.closeTo(8, 2), depth: expect.closeTo(3, 2), through: true },
  ]);
  expect(
    engine.call('measureShape', design).volume / (Math.PI * (10 ** 2 - 4 ** 2) * 3),
  ).toBeCloseTo(1, 2);
});

describe.each(['apatch', 'subdivision', 'implicit'])('version 1 of %s', (method) => {
  test('opens as a model file, with its unit and its field', async () => {
    const file = new File([stored(`1/${method}.json.gz`)], 'ball.json.gz');
    expect(await openFiles(engine, [file])).toMatchObject({ kind: 'model', method, unit: 'mm' });
    const { position, height } = await expectBall();
    for (let v = 0; v < position.count; v++)
      expect(Math.abs(height.getX(v) - position.getZ(v))).toBeLessThan(0.12);
  });

  test('opens as a link', async () => {
    const packed = stored(`1/${method}.link`).toString();
    expect(await openSharedModel(engine, packed)).toMatchObject({ method, unit: 'mm' });
    await expectBall();
  });
});
