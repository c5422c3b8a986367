// Sections, cuts and comparisons of a plate whose dimensions are known.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

import { reconstruct } from 'alphasolid';
import { JSDOM } from 'jsdom';
import { ShapeUtils, Vector3, Matrix4 } from 'three';
import { SVGLoader } from 'three/addons/loaders/SVGLoader.js';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';

import { readDxf } from '../support/dxf.js';
import { temporaryFolder } from '../support/folder.js';
import { inspectStep } from '../support/open-cascade.js';
import { PLATE, PLATE_AREA, platePoints, plateStl } from '../support/plate.js';
import { inspectStl } from '../support/stl.js';
import { asText, TORUS_VOLUME, torusPoints } from '../support/torus.js';

const folder = temporaryFolder();
const write = (name, content) => writeFileSync(join(folder, name), content);
const points = platePoints();
const positions = Float64Array.from(points.flat());
const near = (value, digits = 2) => expect.closeTo(value, digits);
write('plate.xyz', asText(points));

function run(line) {
  const words = [resolve('dist/cli/main.js'), ...line.split(' ')];
  const { status, stdout, stderr } = spawnSync('node', words, { cwd: folder, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return stdout;
}

const design = await reconstruct({ positions }, { stage: 'cad', unit: 'mm' });
afterAll(design.close);

describe('a section', () => {
  test("of a design has its lines, its fillet's arc and its bore's circle", async () => {
    const { units, ofType } = readDxf(await design.write('dxf', { section: 'z=7' }));
    const { length, width, bore, radius, fillet } = PLATE;
    expect(units).toBe(4);
    expect(ofType('CIRCLE')).toMatchObject([
      { 10: near(bore[0]), 20: near(bore[1]), 40: near(radius) },
    ]);
    const [arc, ...others] = ofType('ARC');
    expect(arc).toMatchObject({
      10: near(length - fillet),
      20: near(width - fillet),
      40: near(fillet),
    });
    expect([(arc[50] + 1) % 360, arc[51], others]).toEqual([near(1, 1), near(90, 1), []]);
    const lengths = ofType('LINE').map((line) =>
      Math.hypot(line[10] - line[11], line[20] - line[21]),
    );
    expect(lengths.sort((a, b) => a - b)).toEqual([40, 60, 103.4, 123.4].map((x) => near(x)));
    expect(ofType('POLYLINE')).toEqual([]);
  });

  test('along the bore is two rectangles', async () => {
    const { bytes, notes } = await design.writeWithNotes('dxf', { section: 'y=25' });
    expect(notes).toEqual([expect.stringMatching(/^The section at y = 25\.0+ has 8 lines\.$/)]);
    const across = readDxf(bytes)
      .ofType('LINE')
      .map((line) => Math.round(100 * line[10]) / 100 + 0);
    expect(new Set(across)).toEqual(new Set([0, 10, 34, 123.4]));
  });

  test('as SVG is at full size, the right way up, and encloses the true area', async () => {
    vi.stubGlobal('DOMParser', new JSDOM().window.DOMParser);
    onTestFinished(vi.unstubAllGlobals);
    const { paths, xml } = new SVGLoader().parse(String(Buffer.from(await design.write('svg'))));
    const outlines = paths.map(({ subPaths }) => subPaths[0].getPoints(100));
    const area = outlines.reduce((sum, outline) => sum + ShapeUtils.area(outline), 0);
    expect(Math.abs(area) / PLATE_AREA).toBeCloseTo(1, 3);
    expect(Math.min(...outlines.flat().map(({ y }) => y))).toBeCloseTo(-PLATE.width, 1);
    expect(xml.getAttribute('width')).toBe(`${xml.getAttribute('viewBox').split(' ')[2]}mm`);
  });

  test("on the command line is on the file's axes and in its unit, also after a cut", () => {
    const turn = new Matrix4().makeRotationAxis(new Vector3(1, 2, 2).normalize(), 1);
    const turned = (point) => new Vector3(...point).applyMatrix4(turn).toArray();
    write('turned.xyz', asText(points.map(turned)));
    const cut = `--cut ${turned([1, 0, 0])}=22 --down ${turned([0, 0, -1])}`;
    run(`reconstruct turned.xyz ${cut} --unit mm --to-unit cm --section z=4 -o plate.dxf`);
    const { units, ofType } = readDxf(readFileSync(join(folder, 'plate.dxf')));
    expect(units).toBe(5);
    expect(
      ofType('ARC')
        .map((arc) => arc[40])
        .sort(),
    ).toEqual([near(1.2, 3), near(2, 3)]);
    expect(ofType('LINE')).toHaveLength(5);
  });
});

describe('a cut', () => {
  test('gives the mesh, the figures and the STEP file one flat base', async () => {
    const heights = Float32Array.from(torusPoints(2500), ([, , z]) => z);
    const scan = { positions: Float64Array.from(torusPoints(2500).flat()), fields: { heights } };
    const half = await reconstruct(scan, { cut: 'z=0,above' });
    onTestFinished(half.close);
    const file = inspectStl(await half.write('stl'));
    expect(file).toMatchObject({ watertight: true, genus: 1 });
    expect(file.volume / TORUS_VOLUME).toBeCloseTo(0.5, 1.5);
    expect(half.report.shape.volume / file.volume).toBeCloseTo(1, 4);
    expect(Math.max(...file.corners.map(([, , z]) => z))).toBeCloseTo(0, 3);
    expect(Math.max(...half.mesh.fields.heights)).toBeCloseTo(0, 0);
    expect(
      Math.max(
        ...readDxf(await half.write('dxf', { section: 'x' }))
          .ofType('VERTEX')
          .map((vertex) => vertex[20]),
      ),
    ).toBeCloseTo(0, 3);

    write('part.step', await half.write('step'));
    const step = inspectStep(folder);
    expect(step).toMatchObject({ valid: true, solids: 1 });
    expect(step.volume / file.volume).toBeCloseTo(1, 1.5);
    expect((await half.writeWithNotes('json')).notes).toEqual([
      expect.stringContaining('without its cut'),
    ]);
  });
});

describe('a reference', () => {
  const moved = (geometry) => geometry.rotateX(2).rotateZ(0.7).translate(500, -40, 9);
  const named = (text) => ({ name: 'plate.stl', bytes: new TextEncoder().encode(text) });

  test('is found in any pose, and the motion takes the scan onto it', async () => {
    const { share, rms, motion } = await design.compare(named(plateStl(PLATE.height, moved)), {
      tolerance: '0.02mm',
    });
    expect(share).toBe(1);
    expect(rms).toBeLessThan(0.005);
    const corner = new Vector3().applyMatrix4(new Matrix4().set(...motion));
    expect(corner.toArray()).toEqual([500, -40, 9].map((x) => near(x)));
  });

  test('that is thinner leaves the top face outside it, by as much', () => {
    write('thin.stl', plateStl(PLATE.height - 0.5));
    const line =
      'compare plate.xyz --reference thin.stl --tolerance 0.1 --no-clean --in-place --json';
    const { within, checked, highest, lowest } = JSON.parse(run(line));
    const beyond = points.filter(([, , z]) => z > PLATE.height - 0.4).length;
    expect([checked, checked - within]).toEqual([points.length, beyond]);
    expect([lowest, highest]).toEqual([near(0, 1.5), near(0.5)]);
  });

  test('in another unit is refused, and the result goes on', async () => {
    const inMetres = plateStl(PLATE.height, (geometry) => geometry.scale(1e-3, 1e-3, 1e-3));
    await expect(design.compare(named(inMetres))).rejects.toThrow(/about \d{3,4} times smaller/);
    expect(inspectStl(await design.write('stl')).watertight).toBe(true);
  });
});
