import { expect, test } from 'vitest';

import { DEFAULT_SETTINGS, sameResult } from '../../shared/options.ts';
import { formatHash, parseHash } from '../../web/link/hash.ts';
import { INITIAL_STATE } from '../../web/state/state.ts';

test('a link holds only what differs from the defaults', () => {
  expect(formatHash(INITIAL_STATE, { kind: 'sample', name: 'knot' })).toBe('sample=knot');
  expect(formatHash(INITIAL_STATE)).toBe('');
});

test('all that a link holds comes back', () => {
  const start = {
    settings: {
      ...DEFAULT_SETTINGS,
      tolerance: { amount: 0.007, relative: true },
      alpha: { amount: 2.5, relative: false },
      clean: false,
      cut: { normal: [0, -1, 0], offset: 2.5 },
      columns: '-,x,y,z,a&b=c',
    },
    stage: 'reduced',
    display: {
      ...INITIAL_STATE.display,
      shading: 'stripes',
      colouring: 'field:a&b=c #+',
      cage: true,
      creases: false,
    },
    up: [0.6, 0, -0.8],
    orthographic: true,
    camera: { eye: [1, -2, 0.125], target: [0, 0, 0.5] },
    section: { axis: 2, position: -0.125, flipped: true },
    tour: { step: 'patch', value: 0, patch: 12 },
    comparing: true,
    sandbox: false,
    embedded: true,
  };
  const address = 'https://example.org/a b.ply?key=1&v=%20#x';
  const hash = formatHash({ ...INITIAL_STATE, ...start }, { kind: 'files', files: [], address });
  expect(parseHash(`#${hash}`)).toEqual({ address, start });
});

test.each(['.', ')', ').', ',', '!', '%22', '>'])('a link that is followed by %s opens', (sign) => {
  expect(parseHash(`#model=1.abc_-${sign}`).packed).toBe('1.abc_-');
  expect(parseHash(`#sample=knot${sign}`).sample).toBe('knot');
});

test.each(['scans/part(1)', 'scans/part)', 'scans/part.'])(
  'the address %s keeps its end',
  (address) => {
    const hash = formatHash(INITIAL_STATE, { kind: 'files', files: [], address });
    expect(parseHash(`#${hash}).`).address).toBe(address);
  },
);

test('an address in a released link keeps its brackets', () => {
  expect(parseHash('#scan=scans/part(1)').address).toBe('scans/part(1)');
});

test.each([
  'sample=teapot',
  'tolerance=0',
  'tolerance=1e999',
  'holes=maybe',
  'camera=1,2,x,0,0,0',
  'camera=0,0,0,0,0,0',
  'tour=toString',
  'section=w,0',
  'cut=z',
  'up=0,0,0',
  'show=constructor',
])('#%s is refused, and quoted', (hash) => {
  expect(() => parseHash(hash)).toThrow(`not "${hash.split('=')[1]}"`);
});

test.each([
  [{ unit: 'm' }, []],
  [{ vertices: 100 }, []],
  [{ method: 'implicit' }, ['surface']],
  [{ tolerance: { amount: 1, relative: false } }, ['solid', 'reduced', 'surface']],
  [{ creases: 'off' }, ['reduced', 'surface']],
  [{ cut: { normal: [0, 0, 1], offset: 0 } }, ['solid', 'reduced', 'surface']],
  [{ kept: {} }, ['surface']],
  [{ holes: 'fill' }, ['solid', 'reduced', 'surface']],
])('changing %j makes %j out of date', (change, stale) => {
  const changed = { ...DEFAULT_SETTINGS, ...change };
  expect(
    ['solid', 'reduced', 'surface'].filter(
      (stage) => !sameResult(stage, DEFAULT_SETTINGS, changed),
    ),
  ).toEqual(stale);
});
