import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

import { Failure, reconstruct } from 'alphasolid';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';

import { temporaryFolder } from '../support/folder.js';
import { inspectStl } from '../support/stl.js';
import { asText, distanceToTorus, TORUS_VOLUME, torusPoints } from '../support/torus.js';

const folder = temporaryFolder();
const points = torusPoints(2000);
const positions = Float64Array.from(points.flat());
const path = join(folder, 'ring.xyz');
writeFileSync(path, asText(points));

const triples = (array) =>
  Array.from({ length: array.length / 3 }, (_, i) => [...array.subarray(3 * i, 3 * i + 3)]);

async function made(input, options) {
  const result = await reconstruct(input, options);
  onTestFinished(result.close);
  return result;
}

describe('a result', async () => {
  const progress = [];
  const globals = Object.keys(globalThis);
  const listeners = process.eventNames();
  const onProgress = (event) => progress.push(event);
  const result = await reconstruct({ positions }, { tolerance: '1%', onProgress });
  const changed = [Object.keys(globalThis), process.eventNames()];
  afterAll(result.close);

  test('has the mesh, the report and the file of one torus', async () => {
    const { mesh, report } = result;
    const file = inspectStl(await result.write('stl'));
    expect(file).toMatchObject({ watertight: true, genus: 1, triangles: mesh.indices.length / 3 });
    expect(report.shape.volume / TORUS_VOLUME).toBeCloseTo(1, 1);
    expect(report.shape.volume / file.volume).toBeCloseTo(1, 4);
    expect(Math.max(...triples(mesh.positions).map(distanceToTorus))).toBeLessThan(1);
    expect(triples(mesh.positions)[mesh.indices[0]]).toEqual(
      file.corners[0].map((x) => expect.closeTo(x, 4)),
    );
  });

  test('has the bytes that the command line writes', async () => {
    const words = ['reconstruct', path, '-o', join(folder, 'ring.ply'), '--tolerance', '1%'];
    spawnSync('node', ['dist/cli/main.js', ...words]);
    expect(readFileSync(join(folder, 'ring.ply')).equals(await result.write('ply'))).toBe(true);
  });

  test('told of its steps in order, and left the process as it was', () => {
    const steps = [...new Set(progress.map(({ step }) => step))];
    expect(steps.slice(-5)).toEqual(['clean', 'solid', 'reduced', 'surface', 'check']);
    expect(changed).toEqual([globals, listeners]);
  });

  test('cannot be changed, not even through its arrays', async () => {
    const before = await result.write('stl');
    expect(() => (result.report.shape.genus = 5)).toThrow(TypeError);
    expect(() => (result.mesh = undefined)).toThrow(TypeError);
    result.mesh.positions.fill(0);
    expect(Buffer.from(before).equals(await result.write('stl'))).toBe(true);
  });

  test('refuses a file that it cannot give, and goes on', async () => {
    await expect(result.write('doc')).rejects.toThrow(/Choose from stl/);
    await expect(result.write('stl', { body: 1 })).rejects.toThrow(/no body 1/);
    await expect(result.write('cage.obj')).rejects.toThrow(/subdivision/);
    const { notes, step } = await result.writeWithNotes('step');
    expect(step.solids).toBe(1);
    expect(notes[0]).toContain('The STEP file has');
  });

  test('finishes the files that were asked for when it is closed, and no later one', async () => {
    const files = Promise.all([result.write('stl'), result.write('json')]);
    result.close();
    await expect(result.write('stl')).rejects.toThrow(/closed/);
    const [stl, bytes] = await files;
    const model = await made({ name: 'ring.json', bytes });
    expect(model.mesh.indices.length / 3).toBe(inspectStl(stl).triangles);
  });
});

test('two run at once, each on its own scan, and the arrays may be reused meanwhile', async () => {
  const buffer = Float32Array.from(positions);
  const order = [];
  const start = (name) =>
    made({ positions: buffer }, { stage: 'solid', onProgress: () => order.push(name) });
  const small = start('small');
  buffer.forEach((x, i) => (buffer[i] = 2 * x));
  const [a, b] = await Promise.all([small, start('large')]);
  expect(b.report.shape.volume / a.report.shape.volume).toBeCloseTo(8, 3);
  expect(new Set(order).size).toBe(2);
});

test('fields keep their names, and survey coordinates their digits', async () => {
  const name = 'wall "A" end_header °C';
  const far = points.map(([x, y, z]) => [x + 5e6, y + 4e6, z]);
  const { mesh, report } = await made(
    {
      positions: far.flat(),
      colours: points.flatMap(() => [1, 0, 1]),
      fields: { [name]: points.map(([, , z]) => z) },
    },
    { stage: 'solid' },
  );
  expect(report.input.fields).toContain(name);
  const near = triples(mesh.positions).map(([x, y, z]) => [x - 5e6, y - 4e6, z]);
  expect(Math.max(...near.map(distanceToTorus))).toBeLessThan(0.01);
  expect(Math.max(...near.map(([, , z], i) => Math.abs(z - mesh.fields[name][i])))).toBeLessThan(1);
  expect([...mesh.colours.subarray(0, 3)]).toEqual([1, 0, 1]);
});

test('a path, a URL, a File and bytes together are one scan', async () => {
  const quarter = (k) => asText(points.filter((_, i) => i % 4 === k));
  for (const k of [0, 1]) writeFileSync(join(folder, `${k}.xyz`), quarter(k));
  const files = [
    join(folder, '0.xyz'),
    pathToFileURL(join(folder, '1.xyz')),
    new File([quarter(2)], '2.xyz'),
    { name: '3.xyz', bytes: Buffer.from(quarter(3)) },
  ];
  const { report } = await made(files, { stage: 'solid' });
  expect(report).toMatchObject({ input: { points: 2000 }, shape: { genus: 1 } });
});

test('options take numbers, switches and lists, and the mesh lies where the file does', async () => {
  const options = { clean: false, scale: 2, unit: 'cm', toUnit: 'mm', down: [0, 0, -1] };
  const result = await made(path, { ...options, stage: 'solid', creases: 30 });
  const heights = triples(result.mesh.positions).map(([, , z]) => z);
  expect([Math.min(...heights), Math.max(...heights) / 480]).toEqual([
    expect.closeTo(0, 2),
    expect.closeTo(1, 1),
  ]);
  const { corners } = inspectStl(await result.write('stl'));
  expect(Math.max(...corners.map(([, , z]) => z))).toBeCloseTo(Math.max(...heights), 2);
  expect(result.report.warnings).toEqual([expect.stringMatching(/^creases has no effect/)]);
});

test('the finest tolerance and the searched alpha say what they came to', async () => {
  const { report } = await made(path, { stage: 'solid', tolerance: 'finest', alpha: 'search' });
  expect(report.shape).toMatchObject({ watertight: true, genus: 1 });
  expect(report.deviation.tolerance).toBeCloseTo(report.scan.finest, 9);
  expect(report.notes.join()).toMatch(/finest tolerance .* is \d.*alpha of \d/);
});

test.each([
  [{ positions: new Float32Array(4) }, {}, /4 numbers/],
  [{ positions: [[1, 2, 3]] }, {}, /flat array/],
  [{ positions, normals: new Float32Array(3) }, {}, /"normals" holds 3 numbers/],
  [{ positions, fields: { x: new Float32Array(2000) } }, {}, /"x" is taken/],
  [{ positions: positions.subarray(0, 9) }, {}, /points/],
  [undefined, {}, /must be \{ positions \}/],
  [[], {}, /No file/],
  ['missing.xyz', {}, /missing\.xyz: there is no such file/],
  [path, { tolerence: '1%' }, /no option "tolerence"/],
  [path, { tolerance: -1 }, /Tolerance must be/],
  [path, { vertices: 50 }, /only with method: 'subdivision'/],
  [path, { tolerance: '1mm' }, /unit is not known.*the option unit/],
])('refusal %# names its cause', async (input, options, cause) => {
  const failure = await reconstruct(input, options).catch((thrown) => thrown);
  expect(failure).toBeInstanceOf(Failure);
  expect(failure).toMatchObject({ kind: 'input', message: expect.stringMatching(cause) });
});

test('a signal, or an error in onProgress, ends the work with that reason', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const abort = ({ step }) => step === 'solid' && controller.abort('enough');
  await expect(reconstruct(path, { signal, onProgress: abort })).rejects.toBe('enough');
  await expect(reconstruct(path, { signal })).rejects.toBe('enough');
  const onProgress = () => JSON.parse('{');
  await expect(reconstruct(path, { onProgress })).rejects.toThrow(SyntaxError);
});

test('Node waits for the work, keeps its own thread free, and exits with the result still open', () => {
  const program = `
    import { reconstruct } from 'alphasolid';
    let turns = 0;
    const steps = new Set();
    const onProgress = ({ step }) => steps.has(step) || (steps.add(step), setImmediate(() => turns++));
    const result = await reconstruct(${JSON.stringify(path)}, { stage: 'solid', onProgress });
    console.log(turns > 1, (await result.write('stl')).length > 84);`;
  const { stdout, status } = spawnSync('node', ['--input-type=module', '-e', program], {
    timeout: 120_000,
  });
  expect([String(stdout), status]).toEqual(['true true\n', 0]);
});
