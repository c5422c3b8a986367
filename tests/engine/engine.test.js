import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

import { afterAll, expect, test } from 'vitest';

import { startEngine } from '../../library/node/engine.ts';
import { INTERRUPT } from '../../shared/engine/engine.ts';
import { writeResult } from '../../shared/io/save.ts';
import { DEFAULT_SETTINGS as settings } from '../../shared/options.ts';

const engine = await startEngine(2);
afterAll(() => engine.close());

/** The names of the steps that a stage had to run. */
function stepsOf(stage, change) {
  const steps = new Set();
  engine.call(
    'runStage',
    { stage, settings: { ...settings, ...change } },
    { progress: ({ step }) => steps.add(step) },
  );
  return [...steps];
}

test('a changed option reruns its own stage and those after it, and no other', () => {
  engine.call('scanSample', { shape: 'torus', points: 3000 });
  const upToSolid = stepsOf('solid');
  expect(stepsOf('surface')).not.toEqual([]);
  expect(stepsOf('surface', { unit: 'in' })).toEqual([]);

  const looser = stepsOf('surface', { tolerance: { amount: 0.02, relative: true } });
  expect(looser).not.toEqual([]);
  expect(looser.filter((step) => upToSolid.includes(step))).toEqual([]);

  const filling = stepsOf('solid', { holes: 'fill' });
  expect(filling).not.toEqual([]);
  expect(filling).not.toContain(upToSolid[0]);
});

test('a cancel unwinds a stage, and the engine goes on', () => {
  engine.call('scanSample', { shape: 'sphere', points: 3000 });
  const request = { stage: 'solid', settings };
  const cancel = { progress: () => Atomics.store(engine.interrupt, 0, INTERRUPT.cancel) };
  expect(() => engine.call('runStage', request, cancel)).toThrow(
    expect.objectContaining({ kind: 'cancelled' }),
  );
  Atomics.store(engine.interrupt, 0, INTERRUPT.none);
  expect(engine.call('measureShape', request)).toMatchObject({ watertight: true, genus: 0 });
});

test('a broken invariant arrives as an internal failure that names it', () => {
  expect(() => engine.call('noSuchFunction', {})).toThrow(/exports every function/);
});

test.each([
  ['two-bodies', { bodies: 2, cavities: 0 }, 2 * 0.4 ** 3],
  ['hollow-ball', { bodies: 1, cavities: 1 }, 0.8 ** 3 - 0.45 ** 3],
])('%s is measured in its own units, with bodies told from cavities', (shape, counts, cubes) => {
  engine.call('scanSample', { shape, points: 6000, scale: 10 });
  const measured = engine.call('measureShape', { stage: 'solid', settings });
  expect(measured).toMatchObject(counts);
  expect(measured.volume / ((4000 / 3) * Math.PI * cubes)).toBeCloseTo(1, 1);
});

test("deviations are in the scan's order, with gaps for strays, also after points are removed", () => {
  // The scanner puts its 30 strays last.
  engine.call('scanSample', { shape: 'sphere', points: 3000, strays: 0.01 });
  engine.call('removePoints', { indices: Int32Array.of(0, 1, 2) });
  const { distances, checked } = engine.call('measureDeviation', {
    eachPoint: true,
    stage: 'reduced',
    settings,
  });
  expect(distances).toHaveLength(2997);
  expect(distances.findIndex(Number.isNaN)).toBeGreaterThanOrEqual(2967);
  expect(distances.filter(Number.isFinite)).toHaveLength(checked);
});

test('twenty scans in a row leak nothing', async () => {
  const held = [];
  for (let round = 0; round < 20; round++) {
    engine.call('scanSample', { shape: 'cube', points: 1500 });
    await writeResult(engine, { stage: 'surface', settings, format: 'ply' });
    held.push(engine.call('allocatedBytes', {}));
  }
  // Each thread keeps a few buffers, which grow to the largest share of work that it has met.
  expect(held.at(-1) - held[4]).toBeLessThan(16_000);
});

test('the engine is under 1.5 MB compressed', () => {
  const sizes = ['js', 'wasm', 'worker.js'].map(
    (ending) => gzipSync(readFileSync(`public/engine/threaded.${ending}`)).length,
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1.5e6);
});
