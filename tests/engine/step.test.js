import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { afterAll, expect, test } from 'vitest';

import { startEngine } from '../../library/node/engine.ts';
import { openFiles } from '../../shared/io/open.ts';
import { writeResult } from '../../shared/io/save.ts';
import { DEFAULT_SETTINGS } from '../../shared/options.ts';
import { temporaryFolder } from '../support/folder.js';
import { inspectStep } from '../support/open-cascade.js';
import { asText, TORUS_VOLUME, torusPoints } from '../support/torus.js';

const folder = temporaryFolder();
const engine = await startEngine(2);
afterAll(() => engine.close());

async function exportStep(choices = {}) {
  const settings = { ...DEFAULT_SETTINGS, ...choices };
  const { bytes, step } = await writeResult(engine, { format: 'step', stage: 'surface', settings });
  writeFileSync(join(folder, 'part.step'), bytes);
  return step;
}

const inspect = (commands) => inspectStep(folder, commands);

test('a cube is six planes and twelve edges, in its unit', async () => {
  engine.call('scanSample', { shape: 'cube', points: 8000 });
  expect(await exportStep({ unit: 'in' })).toMatchObject({ faces: 6, planes: 6, edges: 12 });
  const { volume, ...counts } = inspect();
  expect(counts).toMatchObject({ valid: true, solids: 1, shells: 1, faces: 6, edges: 12 });
  expect(volume / 25.4 ** 3).toBeCloseTo(1, 2);
});

test('a bracket is one valid solid, which a box cuts along its plane of symmetry', async () => {
  engine.call('scanSample', { shape: 'bracket', points: 30000, scale: 50 });
  const step = await exportStep({ unit: 'cm' });
  const { volume } = engine.call('measureShape', { stage: 'surface', settings: DEFAULT_SETTINGS });
  const whole = inspect();
  expect(whole).toMatchObject({ valid: true, solids: 1, faces: step.faces });
  expect(whole.volume / volume / 1000).toBeCloseTo(1, 2);
  expect(step.planes).toBeGreaterThan(5);

  const half = inspect('box knife -990 0 -990 2000 2000 2000; bcut part part knife;');
  expect(half).toMatchObject({ valid: true, solids: 1 });
  expect(half.volume / volume / 1000).toBeCloseTo(0.5, 2);
});

test('a hollow ball is one solid with a cavity', async () => {
  engine.call('scanSample', { shape: 'hollow-ball', points: 8000 });
  await exportStep();
  const { volume, ...counts } = inspect();
  expect(counts).toMatchObject({ valid: true, solids: 1, shells: 2 });
  expect(volume / ((4 / 3) * Math.PI * (0.8 ** 3 - 0.45 ** 3))).toBeCloseTo(1, 2);
});

test.each(['subdivision', 'implicit'])(
  'a torus by %s is a valid solid with smooth joins',
  async (method) => {
    await openFiles(engine, [new File([asText(torusPoints(4000))], 'torus.xyz')]);
    expect((await exportStep({ method })).largestKink).toBeLessThan(3);
    const { volume, ...counts } = inspect();
    expect(counts).toMatchObject({ valid: true, solids: 1 });
    expect(volume / TORUS_VOLUME).toBeCloseTo(1, 1);
  },
);

test.each(['apatch', 'subdivision'])(
  'a coral by %s needs no added edge, and every face of it can be meshed',
  async (method) => {
    engine.call('scanSample', { shape: 'coral', points: 8000 });
    const { edges } = await exportStep({ method });
    expect(inspect('puts [incmesh part 0.0004];')).toMatchObject({ edges, meshed: true });
  },
);

test('an open scan is a shell', async () => {
  const half = torusPoints(8000).filter(([x]) => x > 0);
  await openFiles(engine, [new File([asText(half)], 'half.xyz')]);
  await exportStep({ holes: 'keep' });
  expect(inspect()).toMatchObject({ valid: true, solids: 0, shells: 1 });
});
