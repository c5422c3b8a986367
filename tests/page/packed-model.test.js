import { deflateSync } from 'node:zlib';

import { expect, test } from 'vitest';

import { MOST_CHARACTERS, packModel, unpackModel } from '../../shared/link/packed-model.ts';
import { randomStream } from '../support/random.js';

const random = randomStream(5);
const record = {
  method: 'apatch',
  frame: { origin: [5e6 + 0.123456, -2, 0], diameter: 81.5 },
  unit: 'mm',
  reals: {
    noise: Float64Array.from({ length: 300 }, () => random() - 0.5),
    none: new Float64Array(),
  },
  integers: {
    rising: Int32Array.from({ length: 500 }, (_, i) => 7 * i),
    extreme: Int32Array.of(-(2 ** 31), 2 ** 31 - 1),
  },
};
const packed = packModel(record, 1e-3);
const forged = (content) => `1.${deflateSync(content).toString('base64url')}`;

test('a model comes back exactly, but for its reals, which move by half a step at most', async () => {
  const { reals, ...rest } = await unpackModel(packed);
  expect({ ...rest, reals: record.reals }).toEqual(record);
  expect(reals.noise).toHaveLength(300);
  reals.noise.forEach((value, i) =>
    expect(Math.abs(value - record.reals.noise[i])).toBeLessThanOrEqual(5e-4),
  );
  expect(packed).toMatch(/^1\.[\w-]+$/);
});

test('a link that is cut, or has a character changed, is refused', async () => {
  for (let at = 2; at < packed.length - 2; at += 37) {
    const changed = packed.slice(0, at) + (packed[at] === 'A' ? 'g' : 'A') + packed.slice(at + 1);
    await expect(unpackModel(packed.slice(0, at))).rejects.toThrow(/damaged/);
    await expect(unpackModel(changed)).rejects.toThrow(/damaged/);
  }
});

test.each([
  ['another version', packed.replace('1.', '3.'), /another version/],
  ['too long a text', `1.${'A'.repeat(MOST_CHARACTERS)}`, /too large/],
  ['a text that expands too far', forged(Buffer.alloc(3e7)), /too large/],
  ['a header that is no model', forged('{"method":"apatch"}\n'), /damaged/],
  ['an unknown method', packModel({ ...record, method: 'constructor' }, 1e-3), /damaged/],
])('%s is refused', async (_, text, cause) => {
  await expect(unpackModel(text)).rejects.toThrow(cause);
});
