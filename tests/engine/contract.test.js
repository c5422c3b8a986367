// The engine's real replies are written out as TypeScript, and compiled against their types.
import { afterAll, expect, test } from 'vitest';

import { startEngine } from '../../library/node/engine.ts';
import { contractErrors } from '../../scripts/vite/contract.js';
import { compile } from '../../scripts/vite/type-check.js';
import { callWithFiles, openFiles } from '../../shared/io/open.ts';
import { DEFAULT_SETTINGS } from '../../shared/options.ts';
import { STAGES } from '../../shared/stages/table.ts';
import { asText, torusPoints } from '../support/torus.js';

const engine = await startEngine(2);
afterAll(() => engine.close());
const api = engine.call('describeApi', {});

/** Tuples are short. Of a longer list, the first items stand for the rest. */
const MOST_ITEMS = 20;

function literal(value) {
  if (ArrayBuffer.isView(value)) return `new ${value.constructor.name}()`;
  if (Array.isArray(value)) return `[${value.slice(0, MOST_ITEMS).map(literal).join()}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  return `{${Object.entries(value).map(([key, part]) => `"${key}": ${literal(part)}`)}}`;
}

/** Makes each call, in each of the ways that change its reply. */
async function exercise() {
  const settings = { ...DEFAULT_SETTINGS, tolerance: { amount: 0.02, relative: true } };
  const surface = { stage: 'surface', settings };
  const table = [
    ['x', 'y', 'z', 'heat'],
    ...torusPoints(1500).map((point) => [...point, point[0]]),
  ];
  await openFiles(engine, [new File(['a,b\n1,2\n'], 'flat.csv')]).catch(() => undefined);
  await openFiles(engine, [new File([asText(table, ',')], 'ring.csv')]);
  engine.call('setThreads', { threads: 2 });
  engine.call('removePoints', { indices: Int32Array.of(0) });
  engine.call('scaleScan', { factor: 2 });
  engine.call('prepareScan', { align: true, table: 'remove' });
  for (const name of ['describeApi', 'allocatedBytes', 'describeScan', 'viewEnds', 'findUp'])
    engine.call(name, {});
  const view = engine.call('frameView', {});
  for (const name of ['cleanScan', 'pointNoise', 'viewPoints', 'viewRoughSolid'])
    engine.call(name, { settings, view });
  for (const [method, lessons] of Object.entries({
    subdivision: /subdivision/,
    implicit: /refinement/,
    apatch: /^lesson (?!subdivision|refinement)/,
  })) {
    const request = { stage: 'surface', settings: { ...settings, method }, view };
    const calls = ['runStage', 'viewMesh', ...api.calls.filter((name) => lessons.test(name))];
    for (const name of calls) engine.call(name, request);
  }
  for (const stage of STAGES) {
    for (const name of [
      'runStage',
      'measureShape',
      'measureDeviation',
      'measureBodies',
      'viewMesh',
    ])
      engine.call(name, { stage, settings, view, eachPoint: true });
  }
  engine.call('standingMotion', surface);
  engine.call('normalAt', { ...surface, place: [0, 0, 0] });
  engine.call('drawSection', { stage: 'cad', settings, section: { axis: 2 } });
  const stl = new File([engine.call('writeFile', { ...surface, format: 'stl' }).bytes], 'ring.stl');
  await callWithFiles(engine, 'compareScan', [stl], { settings, view, align: false });
  engine.call('writeFile', { stage: 'cad', settings, format: 'step' });
  const { bytes } = engine.call('writeFile', { ...surface, format: 'json' });
  const record = engine.call('recordModel', surface);
  engine.call('tryRecord', { settings, record });
  engine.call('openRecord', { record });
  await openFiles(engine, [new File([bytes], 'ring.json')]);
  engine.call('scanSample', { shape: 'cube', points: 100 });
}

test('every reply and event has the type that the contract gives it, and no other key', async () => {
  const [lines, called] = [new Set(), new Set()];
  const call = engine.call.bind(engine);
  engine.call = (name, request, listeners = {}) => {
    const heard = (event) => (payload) => {
      if (event !== 'progress' || lines.size < 5)
        lines.add(`(${literal(payload)}) satisfies Events['${event}'];`);
      listeners[event]?.(payload);
    };
    const reply = call(name, request, new Proxy({}, { get: (_, event) => heard(event) }));
    const type =
      name === 'runStage' ? `StageFigures['${request.stage}']` : `Calls['${name}']['reply']`;
    lines.add(`(${literal(reply)}) satisfies ${type};`);
    called.add(name);
    return reply;
  };
  await exercise();
  expect([...called].sort()).toEqual(api.calls.toSorted());
  const text = `
    import type { Calls, Events } from './shared/engine/calls.ts';
    import type { StageFigures } from './shared/stages.ts';
    // @ts-expect-error A key that the contract lacks is noticed.
    ({ interruptAddress: 0, more: 1 }) satisfies Calls['setThreads']['reply'];
    ${[...lines].join('\n')}`;
  expect(compile(['web/worker/lesson-calls.ts'], { text })).toBe('');
});

test("a call or a setting that only one side knows is among the build's errors", () => {
  const renamed = (names, name) => names.map((other) => (other === name ? `${name}2` : other));
  const errors = contractErrors({
    calls: renamed(api.calls, 'cleanScan'),
    settings: renamed(api.settings, 'holes'),
  });
  for (const name of ['cleanScan2', 'holes2', 'holes']) expect(errors).toContain(`"${name}"`);
});
