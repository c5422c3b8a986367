import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';

import { Engine, threadsFor } from '../../shared/engine/engine.ts';
import type { ModuleFactory } from '../../shared/engine/module.ts';

const require = createRequire(import.meta.url);

export function usualThreads(): number {
  return threadsFor(availableParallelism());
}

/** Starts the engine on this thread, whose globals Emscripten changes. The caller must close it. */
export function startEngine(threads: number): Promise<Engine> {
  const factory = require('#engine/threaded.js') as ModuleFactory;
  return Engine.start(factory, threads, {
    wasmBinary: readFileSync(require.resolve('#engine/threaded.wasm')),
    // An abort is thrown as well as printed, and the thrown one is explained to the user.
    printErr: () => undefined,
  });
}
