import { afterAll, expect, test } from 'vitest';

import { startEngine } from '../../cli/engine.ts';

const engine = await startEngine(2);
afterAll(() => engine.close());

test('an exception in the core arrives as a failure, and the engine goes on', () => {
  expect(() => engine.call('noSuchFunction')).toThrow(/exports every function/);
  expect(engine.call('setThreads', { threads: 2 }).interruptAddress).toBe(
    engine.interrupt.byteOffset,
  );
});
