import { gzipSync } from 'node:zlib';

import { strToU8, zipSync } from 'fflate';
import { afterAll, describe, expect, test } from 'vitest';

import { startEngine } from '../../library/node/engine.ts';
import { Failure } from '../../shared/engine/failure.ts';
import { Allowance } from '../../shared/io/allowance.ts';
import { openFiles } from '../../shared/io/open.ts';
import { writeResult } from '../../shared/io/save.ts';
import { chunkedSource } from '../../shared/io/source.ts';
import { unpack } from '../../shared/io/unpack.ts';
import { DEFAULT_SETTINGS } from '../../shared/options.ts';
import { randomStream } from '../support/random.js';
import { asText, torusPoints } from '../support/torus.js';

const engine = await startEngine(1);
afterAll(() => engine.close());

const open = (files) =>
  openFiles(
    engine,
    Object.entries(files).map(([name, content]) => new File([content], name)),
  );
const zip = (files, level = 6) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([path, content]) => [
        path,
        typeof content === 'string' ? strToU8(content) : content,
      ]),
    ),
    { level, mtime: new Date(2000, 0, 1) },
  );
const save = async (format, stage) =>
  (await writeResult(engine, { format, stage, settings: DEFAULT_SETTINGS })).bytes;
const firstVertex = async () =>
  /^v (.*)/m
    .exec(new TextDecoder().decode(await save('obj', 'points')))[1]
    .split(' ')
    .map(Number);

const RED_PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAIAAACQd1PeAAAADElEQVR4nGP4z8AAAAMBAQDJ/pLvAAAAAElFTkSuQmCC',
  'base64',
);
const textured = {
  'a.obj': 'mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl m\nf 1/1 2/1 3/1\n',
  'a.mtl': 'newmtl m\nmap_Kd C:\\old\\Skin.png\n',
  'skin.png': RED_PIXEL,
};

const USD = `#usda 1.0
(
    metersPerUnit = 0.001
    upAxis = "Z"
)
def Xform "Root"
{
    double3 xformOp:translate = (1000, 0, 0)
    uniform token[] xformOpOrder = ["xformOp:translate"]
    def Mesh "Part"
    {
        point3f[] points = [(0, 0, 0), (1000, 0, 0), (1000, 0, 2000), (0, 0, 2000)]
        int[] faceVertexCounts = [4]
        int[] faceVertexIndices = [0, 1, 2, 3]
        texCoord2f[] primvars:st = [(0, 0), (1, 0), (1, 1), (0, 1)] (
            interpolation = "vertex"
        )
        rel material:binding = </Root/Paint>
    }
    def Points "Dust"
    {
        point3f[] points = [(0, 3000, 0)]
    }
    def Material "Paint"
    {
        token outputs:surface.connect = </Root/Paint/Surface.outputs:surface>
        def Shader "Surface"
        {
            uniform token info:id = "UsdPreviewSurface"
            color3f inputs:diffuseColor.connect = </Root/Paint/Image.outputs:rgb>
            token outputs:surface
        }
        def Shader "Image"
        {
            uniform token info:id = "UsdUVTexture"
            asset inputs:file = @0/skin.png@
            float3 outputs:rgb
        }
    }
}
`;

test('an OBJ finds its texture in the same drop, and in the same archive', async () => {
  for (const files of [textured, { 'a.zip': zip({ '__MACOSX/._a.obj': 'junk', ...textured }) }]) {
    expect((await open(files)).input.points).toBe(3);
    expect(await firstVertex()).toEqual([0, 0, 0, 1, 0, 0]);
  }
});

test("an archive's scans are merged, and those of other formats are named and left", async () => {
  const inner = { 'v10.xyz': '4 5 6\n', 'v2.xyz.gz': gzipSync('1 2 3\n'), 'table.csv': '7,8,9\n' };
  const { input, notes } = await open({
    'a.zip': zip({ 'in.zip': zip(inner), 'README.txt': 'Hi' }),
  });
  expect(input).toMatchObject({ points: 2, max: [4, 5, 6] });
  expect(await firstVertex()).toEqual([1, 2, 3]);
  expect(notes.join()).toContain('table.csv');
});

test('USDZ gives its meshes and points in metres, placed and coloured', async () => {
  const opened = await open({ 'a.usdz': zip({ 'a.usda': USD, '0/skin.png': RED_PIXEL }, 0) });
  expect(opened).toMatchObject({ format: 'USD', unit: 'm', up: 'z' });
  expect(opened.input).toMatchObject({ points: 5, min: [1, 0, 0], max: [2, 3, 2] });
  expect(await firstVertex()).toEqual([1, 0, 0, 1, 0, 0]);
});

test('a 3MF file that was written opens again, in the positive octant', async () => {
  const { input } = await open({ 'a.xyz': asText(torusPoints(2000)) });
  const again = await open({ 'a.3mf': await save('3mf', 'solid') });
  expect(again).toMatchObject({ format: '3MF', unit: 'mm' });
  for (const axis of [0, 1, 2]) {
    expect(again.input.min[axis]).toBeCloseTo(0, 4);
    expect(again.input.max[axis]).toBeCloseTo(input.max[axis] - input.min[axis], 0);
  }
});

describe('an archive is refused', () => {
  const changed = (bytes) =>
    Buffer.from(Buffer.from(bytes).toString('latin1').replace('4 5', '9 5'), 'latin1');
  const points = '1 2 3\n4 5 6\n';
  const nested = (depth) =>
    depth === 0 ? zip({ 'a.xyz': points }) : zip({ 'in.zip': nested(depth - 1) });

  test.each([
    ['with a changed byte', changed(zip({ 'a.xyz': points }, 0)), /checksum/],
    [
      'with a changed byte in the first of two gzip members',
      changed(Buffer.concat([gzipSync(points, { level: 0 }), gzipSync(points)])),
      /checksum/,
    ],
    ['when it is cut short', zip({ 'a.xyz': points }).subarray(0, 60), /cut short/],
    ['when it nests too deep', nested(3), /nested/],
    ['when it is a workbook', zip({ 'xl/workbook.xml': '' }), /workbook/],
  ])('%s', (_, bytes, cause) => expect(open({ 'a.zip': bytes })).rejects.toThrow(cause));

  test('but not for having two gzip members', async () => {
    const { input } = await open({ 'a.gz': Buffer.concat([gzipSync(points), gzipSync(points)]) });
    expect(input.points).toBe(4);
  });

  test('when its members together expand past the limit', async () => {
    const source = chunkedSource('a.zip', [zip({ 'a.xyz': points, 'b.xyz': points })]);
    const job = { allowance: new Allowance({}, 20), notes: [] };
    await expect(unpack(source, job)).rejects.toThrow(/b\.xyz.*limit/);
  });
});

test.each([
  ['zip', zip(textured)],
  ['gz', gzipSync(textured['a.obj'])],
  ['usda', strToU8(USD)],
])(
  'a %s file with any bytes changed is unpacked, or refused as bad input',
  async (ending, bytes) => {
    const random = randomStream(1);
    const below = (limit) => Math.floor(random() * limit);
    const kinds = new Set();
    for (let trial = 0; trial < 1000; trial++) {
      const mutant = Uint8Array.from(bytes);
      for (let changes = 1 + below(3); changes > 0; changes--)
        mutant[below(bytes.length)] = below(256);
      const job = { allowance: new Allowance({}, 1e6), notes: [] };
      await unpack(chunkedSource(`a.${ending}`, [mutant]), job).then(
        () => kinds.add('unpacked'),
        (thrown) => kinds.add(Failure.from(thrown).kind),
      );
    }
    kinds.delete('input');
    expect([...kinds]).toEqual(['unpacked']);
  },
);
