import { expect, test } from 'vitest';

import { leadsTo } from '../../library/input.ts';
import { DEFAULT_SETTINGS } from '../../shared/options.ts';
import { AS_READ } from '../../shared/prepare.ts';
import { inputFor, withRemoval } from '../../web/state/input.ts';

const read = { source: {}, removals: [], preparation: AS_READ, laterRemovals: [], scale: 1 };

test('points that were deleted stay deleted when the table comes back', () => {
  const bare = inputFor({ input: read }, { ...DEFAULT_SETTINGS, table: 'remove' }, []);
  const edited = withRemoval(withRemoval(bare, Int32Array.of(0, 3)), Int32Array.of(1));
  expect(leadsTo(read, edited)).toBe(true);

  const prepared = { sources: Int32Array.of(2, 5, 7, -1) };
  const restored = inputFor({ input: edited, prepared }, DEFAULT_SETTINGS, []);
  expect(restored).toEqual({ ...read, removals: [Int32Array.of(2, 7)] });
  expect(leadsTo(edited, restored)).toBe(false);
});
