import { gzipSync } from 'node:zlib';

import { validateBytes } from 'gltf-validator';
import { JSDOM } from 'jsdom';
import { Box3, Color, Triangle, Vector3 } from 'three';
import { ThreeMFLoader } from 'three/addons/loaders/3MFLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

import { startEngine } from '../../library/node/engine.ts';
import { openFiles } from '../../shared/io/open.ts';
import { writeResult } from '../../shared/io/save.ts';
import { DEFAULT_SETTINGS } from '../../shared/options.ts';
import { lazFile } from '../support/laz.js';
import { TORUS_VOLUME, torusPoints } from '../support/torus.js';

globalThis.DOMParser = new JSDOM().window.DOMParser;
const engine = await startEngine(2);
afterAll(() => engine.close());

const open = (content, name = 'scan') => openFiles(engine, [new File([content], name)]);
const save = async (format, stage = 'surface', method = 'apatch') =>
  (await writeResult(engine, { format, stage, settings: { ...DEFAULT_SETTINGS, method } })).bytes;

const points = torusPoints(4000);
const reach = Math.max(...points.map(([x]) => x));
const redAt = (x) => 128 + (100 * x) / reach;
const paintedTorus =
  'x,y,z,red,green,blue,"Wärme <°C>"\n' +
  points.map(([x, y, z]) => [x, y, z, Math.round(redAt(x)), 60, 200, 20 + y].join()).join('\n');

const firstGeometry = (scene) => scene.getObjectByProperty('isMesh', true).geometry;
const LOADERS = {
  stl: (buffer) => new STLLoader().parse(buffer),
  ply: (buffer) => new PLYLoader().parse(buffer),
  obj: (buffer) => firstGeometry(new OBJLoader().parse(new TextDecoder().decode(buffer))),
  glb: async (buffer) => firstGeometry((await new GLTFLoader().parseAsync(buffer, '')).scene),
  '3mf': (buffer) => firstGeometry(new ThreeMFLoader().parse(buffer)),
};

function volumeOf(geometry) {
  const { position } = (geometry.index ? geometry.toNonIndexed() : geometry).attributes;
  let volume = 0;
  for (let i = 0; i < position.count; i += 3) {
    const { a, b, c } = new Triangle().setFromAttributeAndIndices(position, i, i + 1, i + 2);
    volume += a.dot(b.cross(c)) / 6;
  }
  return volume;
}

describe('a painted torus', () => {
  beforeAll(() => open(paintedTorus));

  test.each(Object.keys(LOADERS))(
    "three.js reads its %s, with the colour if that's there",
    async (format) => {
      const stage = format === '3mf' ? 'reduced' : 'surface'; // jsdom is slow on a large mesh.
      const geometry = await LOADERS[format]((await save(format, stage)).slice().buffer);
      expect(volumeOf(geometry) / TORUS_VOLUME).toBeCloseTo(1, 1);
      const { position, color } = geometry.attributes;
      expect(!!color).toBe(format !== 'stl');
      for (let i = 0; color && i < color.count; i += 97) {
        const red = new Color().fromBufferAttribute(color, i).getHex() >> 16;
        expect(Math.abs(red - redAt(position.getX(i)))).toBeLessThan(6);
      }
    },
  );

  test.each(['points', 'solid', 'surface'])(
    'the Khronos validator accepts its %s as GLB',
    async (stage) => {
      const { issues } = await validateBytes(await save('glb', stage));
      expect(issues.messages.filter(({ severity }) => severity < 2)).toEqual([]);
    },
  );
});

test.each(['apatch', 'subdivision', 'implicit'])(
  'a saved %s model opens to the same surface and fields',
  async (method) => {
    await open(paintedTorus);
    const [mesh, model] = [
      await save('ply', 'surface', method),
      await save('json', 'surface', method),
    ];
    expect(await open(model)).toMatchObject({ kind: 'model', method });
    expect(Buffer.compare(await save('ply'), mesh)).toBe(0);
  },
);

test('GLB keeps survey coordinates in its node, in metres', async () => {
  await open('x [mm],y [mm],z [mm]\n5000000000.25,0,0\n5000000000.5,1,0\n5000000000.75,0,1\n');
  const { scene } = await new GLTFLoader().parseAsync((await save('glb', 'points')).buffer, '');
  const box = new Box3().setFromObject(scene);
  expect(box.min.x).toBeCloseTo(5000000.00025, 6);
  expect(box.getSize(new Vector3()).x).toBeCloseTo(0.0005, 6);
});

test('a gzipped scan is read, and one that is cut short says so', async () => {
  const packed = gzipSync(paintedTorus);
  expect((await open(packed)).input).toEqual((await open(paintedTorus)).input);
  await expect(open(packed.subarray(0, packed.length / 2))).rejects.toThrow(/cut short/);
});

describe('a LAZ file', () => {
  const packing = { scale: 1 / 1024, offset: [500_000, 4_000_000, 120], chunkPoints: 1500 };
  const steps = points.map((point) => point.map((x) => Math.round(x / packing.scale)));
  const packed = lazFile(steps, packing);

  test('gives every point back exactly, in survey coordinates', async () => {
    expect((await open(packed)).input.points).toBe(points.length);
    const text = new TextDecoder().decode(await save('obj', 'points'));
    expect([...text.matchAll(/^v (.*)/gm)].map(([, xyz]) => xyz.split(' ').map(Number))).toEqual(
      steps.map((point) => point.map((x, axis) => packing.offset[axis] + x * packing.scale)),
    );
  });

  test('is read if it was written as a stream, and named if it has waveforms', async () => {
    const start = packed.readUInt32LE(96);
    const streamed = Buffer.concat([packed, packed.subarray(start, start + 8)]);
    streamed.writeBigInt64LE(-1n, start);
    expect((await open(streamed)).input).toEqual((await open(packed)).input);
    streamed[104] = 0x84;
    await expect(open(streamed)).rejects.toThrow(/with waveforms \(point format 4\)/);
  });

  test('says so if it ends among its points', async () => {
    await expect(open(packed.subarray(0, 5000))).rejects.toThrow(
      /LAZ file is cut short: it ends at byte 5000/,
    );
  });
});

test('a file that fails while it is read leaves the scan as it was', async () => {
  await open(paintedTorus);
  const read = (offset, length) => {
    if (offset > 0) throw new Error('the disk was removed');
    return Buffer.alloc(length, '1 2 3\n');
  };
  await expect(openFiles(engine, [{ name: 'a.xyz', size: 3e6, read }])).rejects.toThrow(
    /a\.xyz.*the disk was removed/,
  );
  expect(engine.call('describeScan', {}).points).toBe(points.length);
});
