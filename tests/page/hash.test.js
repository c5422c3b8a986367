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
      columns: '-,x,y,z,a&b=c',
    },
    stage: 'reduced',
    display: { ...INITIAL_STATE.display, shading: 'stripes', colouring: 'field:a&b=c #+' },
    up: 'y',
    camera: { eye: [1, -2, 0.125], target: [0, 0, 0.5] },
    tour: { step: 'alpha' },
    comparing: true,
    sandbox: false,
    embedded: true,
  };
  const address = 'https://example.org/a b.ply?key=1&v=%20#x';
  const hash = formatHash({ ...INITIAL_STATE, ...start }, { kind: 'files', files: [], address });
  expect(parseHash(`#${hash}`)).toEqual({ address, start });
});

test.each([
  'sample=teapot',
  'tolerance=0',
  'tolerance=1e999',
  'holes=maybe',
  'camera=1,2,x,0,0,0',
  'camera=0,0,0,0,0,0',
  'tour=toString',
])('#%s is refused, and quoted', (hash) => {
  expect(() => parseHash(hash)).toThrow(`not "${hash.split('=')[1]}"`);
});

test.each([
  [{ unit: 'm' }, []],
  [{ vertices: 100 }, []],
  [{ method: 'implicit' }, ['surface']],
  [{ tolerance: { amount: 1, relative: false } }, ['reduced', 'surface']],
  [{ holes: 'fill' }, ['solid', 'reduced', 'surface']],
])('changing %j makes %j out of date', (change, stale) => {
  const changed = { ...DEFAULT_SETTINGS, ...change };
  expect(
    ['solid', 'reduced', 'surface'].filter(
      (stage) => !sameResult(stage, DEFAULT_SETTINGS, changed),
    ),
  ).toEqual(stale);
});
