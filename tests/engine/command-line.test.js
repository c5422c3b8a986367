import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';

import { describe, expect, onTestFinished, test } from 'vitest';

import { flagOf, OPTION_NAMES } from '../../shared/options.ts';
import { temporaryFolder } from '../support/folder.js';
import { BLOCK_VOLUME, onItsSide } from '../support/stepped-block.js';
import { inspectStl } from '../support/stl.js';
import {
  asText,
  distanceToTorus,
  TORUS_DIAMETER,
  TORUS_VOLUME,
  torusPoints,
} from '../support/torus.js';

const PROGRAM = resolve('dist/cli/main.js');
const folder = temporaryFolder();
const read = (name) => readFileSync(join(folder, name));
const write = (name, text) => writeFileSync(join(folder, name), text);
const run = (line) =>
  spawnSync('node', [PROGRAM, ...line.split(' ')], { cwd: folder, encoding: 'utf8' });

function reconstruct(line) {
  const { status, stderr } = run(`reconstruct ${line} --report report.json`);
  expect(status, stderr).toBe(0);
  return JSON.parse(read('report.json'));
}

const points = torusPoints(5000);
write('torus.xyz', asText(points));

describe('reconstruct', () => {
  test.each(['solid', 'reduced', 'surface', 'cad'])(
    'writes the %s stage as a watertight torus',
    (stage) => {
      const report = reconstruct(`torus.xyz -o out.stl --stage ${stage}`);
      const mesh = inspectStl(read('out.stl'));
      expect(mesh).toMatchObject({
        watertight: true,
        genus: 1,
        triangles: report[stage].triangles,
      });
      expect(mesh.volume / TORUS_VOLUME).toBeCloseTo(1, 1);
      expect(report.shape).toMatchObject({ watertight: true, bodies: 1, cavities: 0, genus: 1 });
      expect(report.shape.volume / mesh.volume).toBeCloseTo(1, 4);
      expect(report.scan.diameter / TORUS_DIAMETER).toBeCloseTo(1, 2);
      expect('surface' in report).toBe(stage === 'surface');
    },
  );

  test("keeps a tolerance that is given in the scan's units", () => {
    const { deviation, warnings } = reconstruct('torus.xyz -o out.stl --tolerance 0.2');
    expect(deviation).toMatchObject({ checked: points.length, outside: 0 });
    expect(deviation.tolerance).toBeCloseTo(0.2);
    expect(deviation.max).toBeLessThanOrEqual(0.2);
    expect(
      inspectStl(read('out.stl')).corners.filter((corner) => distanceToTorus(corner) > 0.3),
    ).toEqual([]);
    expect(warnings).toEqual([]);
  });

  test('gives the same bytes on one thread and on three', () => {
    reconstruct('torus.xyz -o one.ply --threads 1');
    reconstruct('torus.xyz -o three.ply --threads 3');
    expect(read('one.ply').equals(read('three.ply'))).toBe(true);
  });

  test('takes several files as one scan, far from the origin', () => {
    const far = points.map(([x, y, z]) => [x + 5e6, y + 4e6, z]);
    write('top.xyz', asText(far.filter(([, , z]) => z > 0)));
    write('bottom.xyz', asText(far.filter(([, , z]) => z <= 0)));
    const { input, shape } = reconstruct('top.xyz bottom.xyz -o out.ply --stage solid');
    expect(input.points).toBe(points.length);
    expect(shape).toMatchObject({ watertight: true, genus: 1 });
    expect(shape.volume / TORUS_VOLUME).toBeCloseTo(1, 1);
  });

  test('sets strays aside, unless cleaning is off', () => {
    write('strays.xyz', asText([...points, [0, 0, 30], [0, 20, -35]]));
    expect(reconstruct('strays.xyz -o out.stl --stage solid').scan.setAside).toBe(2);
    expect(reconstruct('strays.xyz -o out.stl --stage solid --no-clean').scan.setAside).toBe(0);
  });

  test('fills an opening or keeps it, as asked', () => {
    write('open.xyz', asText(points.filter(([x, y, z]) => Math.hypot(x - 42, y, z) > 11)));
    const filled = reconstruct('open.xyz -o out.stl --stage solid --holes fill');
    expect(filled.shape.watertight).toBe(true);
    expect(filled.solid.filledShare).toBeGreaterThan(0.01);
    expect(reconstruct('open.xyz -o out.stl --stage solid --holes keep').shape.openings).toBe(1);
    expect(reconstruct('open.xyz -o out.stl --stage solid').shape.watertight).toBe(true);
  });

  test('tags creases by an angle, or none', () => {
    write('torus-creases.xyz', asText(points));
    const sharpEdges = (rule) =>
      reconstruct(`torus-creases.xyz -o out.stl --stage reduced --creases ${rule}`).reduced
        .sharpEdges;
    expect(sharpEdges('off')).toBe(0);
    expect(sharpEdges('5')).toBeGreaterThan(100);
  });

  test("closes the torus's hole with a probe that is wider than the hole", () => {
    const genusAt = (alpha) =>
      reconstruct(`torus.xyz -o out.stl --stage solid --alpha ${alpha}`).shape.genus;
    expect([genusAt(8), genusAt(60)]).toEqual([1, 0]);
  });

  test.each([
    ['subdivision', 'controlVertices'],
    ['implicit', 'cells'],
  ])('fits a torus by the %s method, and counts its %s', (method, size) => {
    const { surface, deviation } = reconstruct(`torus.xyz -o out.stl --method ${method}`);
    expect(surface[size]).toBeGreaterThan(10);
    expect(deviation.outside).toBe(0);
    expect(inspectStl(read('out.stl'))).toMatchObject({ watertight: true, genus: 1 });
  });

  test('writes a control cage of the size that was asked for', () => {
    reconstruct('torus.xyz -o out.cage.obj --method subdivision --vertices 40');
    const lines = (kind) =>
      String(read('out.cage.obj'))
        .split('\n')
        .filter((line) => line.startsWith(`${kind} `));
    expect(lines('v').length).toBeLessThanOrEqual(40);
    expect(lines('v').length).toBeGreaterThan(30);
    expect(lines('f')).toHaveLength(2 * lines('v').length);
  });

  test('scales a scan, keeps a tolerance with a unit, and converts the file', () => {
    const options = '--scale 0.1 --unit cm --tolerance 0.2mm --to-unit in';
    const { deviation, bodies, output } = reconstruct(
      `torus.xyz -o out.stl --stage reduced ${options}`,
    );
    expect(deviation.tolerance).toBeCloseTo(0.02, 6);
    expect((1000 * bodies[0].volume) / TORUS_VOLUME).toBeCloseTo(1, 1);
    expect((inspectStl(read('out.stl')).volume * 2.54 ** 3) / bodies[0].volume).toBeCloseTo(1, 4);
    expect(output.transform[0]).toBeCloseTo(1 / 2.54, 9);
  });

  test('gives each body its file, the largest first', () => {
    write('two.xyz', asText([...points.map(([x, y, z]) => [x / 2 + 90, y / 2, z / 2]), ...points]));
    const { bodies, output } = reconstruct('two.xyz -o ring.stl --stage solid --split');
    expect(output.files).toEqual(['ring-1.stl', 'ring-2.stl']);
    expect(bodies[0].volume / bodies[1].volume).toBeCloseTo(8, 0);
    expect(bodies[1].centre[0]).toBeCloseTo(90, 0);
    expect(inspectStl(read('ring-2.stl')).volume / bodies[1].volume).toBeCloseTo(1, 4);
  });

  test('advises on a table, removes it, and stands the part on the side that it stood on', () => {
    const tilted = ([x, y, z]) => [0.8 * x + 0.6 * z, y, 0.8 * z - 0.6 * x];
    write('side.xyz', asText(onItsSide().map(tilted)));
    expect(reconstruct('side.xyz -o out.stl --stage solid').warnings.join()).toContain(
      '--table remove',
    );
    const { bodies } = reconstruct('side.xyz -o out.stl --table remove --orient');
    expect(bodies[0].volume / BLOCK_VOLUME).toBeCloseTo(1, 1.5);
    const { corners } = inspectStl(read('out.stl'));
    [60, 30, 40].forEach((side, axis) => {
      const values = corners.map((corner) => corner[axis]).sort((a, b) => a - b);
      expect(values[0]).toBeCloseTo(0, 3);
      expect(values.at(-1) / side).toBeCloseTo(1, 1);
    });
  });

  test('converts a model without its scan', () => {
    reconstruct('torus.xyz -o model.json');
    const { warnings } = reconstruct('model.json -o out.stl --tolerance 1%');
    expect(warnings).toEqual([expect.stringContaining('--tolerance has no effect')]);
    expect(inspectStl(read('out.stl'))).toMatchObject({ watertight: true, genus: 1 });
  });
});

describe('a refusal', () => {
  const model = JSON.parse(gunzipSync(readFileSync('tests/stored/1/apatch.json.gz')));
  write('absurd.json', JSON.stringify({ ...model, diameter: 1e300 }));
  symlinkSync('new.stl', join(folder, 'link.json'));
  write('empty.xyz', '');
  write('same.xyz', '1 2 3\n'.repeat(100));
  write('line.xyz', asText(Array.from({ length: 100 }, (_, i) => [i, 2 * i, 3 * i])));

  test.each([
    ['reconstruct empty.xyz -o kept.stl', /empty/],
    ['reconstruct same.xyz -o kept.stl', /same|identical|distinct/],
    ['reconstruct line.xyz -o kept.stl', /line/],
    ['reconstruct missing.xyz -o kept.stl', /missing\.xyz: there is no such file/],
    ['reconstruct . -o kept.stl', /it is a folder/],
    ['reconstruct kept.stl -o kept.stl', /also uses it/],
    ['reconstruct torus.xyz -o nowhere/out.stl', /Cannot write nowhere/],
    ['reconstruct torus.xyz -o kept.stl --report nowhere/report.json', /Cannot write nowhere/],
    ['reconstruct torus.xyz -o out.doc', /\.stl/],
    ['reconstruct torus.xyz', /-o part\.stl/],
    ['reconstruct torus.xyz -o kept.stl --tolerance -1', /Tolerance must be/],
    ['reconstruct torus.xyz -o kept.stl --tolerance', /needs a value/],
    ['reconstruct torus.xyz -o kept.stl --tolerence 1%', /no option --tolerence/],
    ['reconstruct torus.xyz -o kept.stl --vertices 100', /only with --method subdivision/],
    ['reconstruct torus.xyz -o kept.stl --tolerance 1e-9', /finest for this scan is 0\.00/],
    ['reconstruct torus.xyz -o out.cage.obj', /^(?!clean).*\n.*--method subdivision/],
    ['reconstruct torus.xyz -o new.stl --report link.json', /also uses it/],
    ['reconstruct absurd.json -o kept.stl', /absurd/],
    ['reconstruct torus.xyz -o kept.stl --tolerance 1mm', /unit is not known/],
    ['reconstruct torus.xyz -o out.step --split', /holds all the bodies/],
    ['reconstruct torus.xyz -o kept.stl --cut 5', /Cut must be a plane/],
    ['reconstruct torus.xyz -o kept.stl --stage solid --cut z=13', /takes everything away/],
    ['reconstruct torus.xyz -o out.step --stage cad --cut z=0', /exact faces cannot be cut/],
    ['reconstruct torus.xyz -o kept.stl --section z=0', /\.dxf or \.svg/],
    ['reconstruct torus.xyz -o out.dxf --section w', /--section must be an axis/],
    ['reconstruct torus.xyz -o out.dxf --stage solid --section z=40', /from -1[12]\.\d+ to 1[12]/],
    ['compare torus.xyz', /--reference part\.stl/],
    ['compare torus.xyz --reference torus.xyz', /needs triangles/],
    ['torus.xyz', /not a command/],
  ])('of "%s" names the cause and leaves the files alone', (line, cause) => {
    write('kept.stl', 'earlier work');
    const before = readdirSync(folder);
    const { status, stderr } = run(line);
    expect(status).toBe(1);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(String(read('kept.stl'))).toBe('earlier work');
    expect(readdirSync(folder)).toEqual(before);
  });
});

test('info gives the points and their box, with columns as assigned', () => {
  write('table.txt', '9 1 2 3 70\n9 4 5 6 80\n');
  const { input } = JSON.parse(run('info table.txt --json --columns -,x,y,z,heat').stdout);
  expect(input).toEqual({ points: 2, min: [1, 2, 3], max: [4, 5, 6], fields: ['heat'] });
});

test('a closed pipe ends no work, and a file that is replaced keeps its mode', async () => {
  write('private.stl', '');
  chmodSync(join(folder, 'private.stl'), 0o600);
  const words = 'reconstruct torus.xyz -o private.stl --stage solid'.split(' ');
  const child = spawn('node', [PROGRAM, ...words], { cwd: folder });
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await once(child, 'exit'))[0]).toBe(0);
  expect(inspectStl(read('private.stl')).watertight).toBe(true);
  expect(statSync(join(folder, 'private.stl')).mode & 0o777).toBe(0o600);
});

test('serve outlives a range that makes no sense', async () => {
  const child = spawn('node', [PROGRAM, 'serve', '--port', '0']);
  onTestFinished(() => child.kill());
  const [address] = /http\S+/.exec(String((await once(child.stdout, 'data'))[0]));
  for (const range of ['bytes=9-2', 'bytes=0-'])
    expect(await (await fetch(address, { headers: { range } })).text()).toContain('Alphasolid');
});

test('the help names every option', () => {
  const { stdout } = run('--help');
  for (const name of OPTION_NAMES) expect(stdout).toContain(`-${flagOf(name)}`);
});
