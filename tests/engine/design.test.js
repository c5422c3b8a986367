import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { afterAll, beforeAll, describe, expect, test } from 'vitest';

import { startEngine } from '../../library/node/engine.ts';
import { openFiles } from '../../shared/io/open.ts';
import { writeResult } from '../../shared/io/save.ts';
import { openSharedModel, shareModel } from '../../shared/link/share-model.ts';
import { DEFAULT_SETTINGS } from '../../shared/options.ts';
import { temporaryFolder } from '../support/folder.js';
import { inspectStep } from '../support/open-cascade.js';
import { randomPart } from '../support/random-part.js';
import { asText } from '../support/torus.js';

const folder = temporaryFolder();
const engine = await startEngine(2);
afterAll(() => engine.close());

const request = { stage: 'cad', settings: DEFAULT_SETTINGS };
const dot = (a, b) => a.reduce((sum, x, axis) => sum + x * b[axis], 0);
const byDiameter = (holes) => holes.toSorted((a, b) => a.diameter - b.diameter);
const ofKind = ({ faces }, kind) => faces.filter((face) => face.kind === kind);

async function recover(points) {
  await openFiles(engine, [new File([asText(points)], 'part.xyz')]);
  return engine.call('runStage', request);
}

async function writeStep(choices = {}) {
  const { bytes } = await writeResult(engine, { ...request, format: 'step', ...choices });
  writeFileSync(join(folder, 'part.step'), bytes);
  return new TextDecoder().decode(bytes);
}

test.each([1, 2, 3, 4])('random part %i gives its faces and dimensions back', async (seed) => {
  const part = randomPart(folder, seed);
  const design = await recover(part.points);
  const [planes, cylinders] = [ofKind(design, 'plane'), ofKind(design, 'cylinder')];
  expect([planes.length, cylinders.length, design.faces.length]).toEqual([9, 6, 15]);
  expect(design.edges).toMatchObject({ ellipse: 0, spline: 0 });
  expect(engine.call('measureDeviation', request).outside).toBe(0);

  const found = byDiameter(design.holes);
  expect(found.map(({ through }) => through)).toEqual([true, true, false, false]);
  byDiameter(part.holes).forEach(({ diameter, depth }, k) => {
    const { uncertainty } = design.faces[found[k].face];
    expect(Math.abs(found[k].diameter - diameter)).toBeLessThan(5 * 2 * uncertainty.radius);
    expect(uncertainty.radius).toBeLessThan(0.005);
    expect(found[k].depth).toBeCloseTo(depth, 1);
    expect(Math.abs(dot(found[k].axis, part.up))).toBeCloseTo(1, 6);
  });
  const [first, second] = cylinders.filter(({ concave }) => !concave);
  expect(first.radius).toBeCloseTo(part.fillet, 1);
  expect(second.radius).toBeCloseTo(first.radius, 7);
  const rises = planes.map(({ normal }) => Math.abs(dot(normal, first.axis)));
  expect(rises.filter((rise) => rise < 1e-9 || rise > 1 - 1e-12)).toHaveLength(8);

  await writeStep();
  const { volume, ...counts } = inspectStep(folder);
  expect(counts).toMatchObject({ valid: true, solids: 1, faces: 15 });
  expect(volume / part.volume).toBeCloseTo(1, 3);
});

describe('a recovered part', () => {
  const part = randomPart(folder, 5);
  let design, whole;
  beforeAll(async () => {
    design = await recover(part.points);
    await writeStep();
    whole = inspectStep(folder);
  });

  test('loses a bore as a feature in Open CASCADE', () => {
    const [{ face, diameter, depth }] = byDiameter(design.holes);
    const edited = inspectStep(
      folder,
      `explode part f; removefeatures part part part_${face + 1};`,
    );
    expect(edited).toMatchObject({ valid: true, solids: 1, faces: 14 });
    const gain = (edited.volume - whole.volume) / (Math.PI * (diameter / 2) ** 2 * depth);
    expect(gain).toBeCloseTo(1, 3);
  });

  test("takes a fillet on a bore's rim in Open CASCADE", () => {
    const [{ face }] = byDiameter(design.holes);
    const edited = inspectStep(
      folder,
      `explode part f; 
      foreach edge [explode part_${face + 1} e] { mkcurve curve $edge; if [regexp Circle [dump curve]] { set rim $edge } }
      blend part part 1 $rim;`,
    );
    expect(edited).toMatchObject({ valid: true, solids: 1, faces: 16 });
    expect(edited.volume).toBeLessThan(whole.volume - 3);
  });

  test("has the scan's name and time in its header, as text", async () => {
    const text = await writeStep({
      part: { name: "Jo's \\ gehäuse", time: '2020-01-02T03:04:05Z' },
    });
    expect(text).toContain("FILE_NAME('Jo''s \\\\ geh\\X2\\00E4\\X0\\use','2020-01-02T03:04:05Z',");
    expect(inspectStep(folder)).toEqual(whole);
  });

  test('is the same solid from its model file and from its link', async () => {
    const { bytes } = await writeResult(engine, { ...request, format: 'json' });
    const { packed } = await shareModel(engine, request);
    for (const open of [
      () => openFiles(engine, [new File([bytes], 'part.json')]),
      () => openSharedModel(engine, packed),
    ]) {
      expect(await open()).toMatchObject({ method: 'cad' });
      expect(engine.call('runStage', request).holes).toHaveLength(4);
      await writeStep();
      expect(inspectStep(folder)).toEqual({ ...whole, volume: expect.closeTo(whole.volume, 0) });
      expect(() => engine.call('runStage', { ...request, stage: 'surface' })).toThrow(
        /only the CAD faces/,
      );
    }
  });

  test('is a valid solid in survey coordinates too', async () => {
    const origin = [512_345, 5_432_100, 250];
    await recover(part.points.map((point) => point.map((x, axis) => origin[axis] + x / 1000)));
    await writeStep({ settings: { ...DEFAULT_SETTINGS, unit: 'm' } });
    const { volume, ...counts } = inspectStep(folder);
    expect(counts).toMatchObject({ valid: true, solids: 1, faces: 15, edges: whole.edges });
    expect(volume / part.volume).toBeCloseTo(1, 2);
  });
});
