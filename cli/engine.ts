import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';

import { Engine } from '../shared/engine/engine.ts';
import type { ModuleFactory } from '../shared/engine/module.ts';

const require = createRequire(import.meta.url);

/**
 * How much code V8 runs in a function before it optimises it. With Node 20's default of 1.8
 * million, a fifth of a short run goes to compiling.
 */
const TIERING_BUDGET = 60_000_000;

/** Starts the engine under Node. The caller must close it. */
export function startEngine(threads: number): Promise<Engine> {
  setFlagsFromString(`--wasm-tiering-budget=${String(TIERING_BUDGET)}`);
  const factory = require('#engine/threaded.js') as ModuleFactory;
  return Engine.start(factory, threads, {
    wasmBinary: readFileSync(require.resolve('#engine/threaded.wasm')),
    // An abort is thrown as well as printed, and the thrown one is explained to the user.
    printErr: () => undefined,
  });
}
