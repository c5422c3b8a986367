// The command line has its process to itself, and takes two short cuts that the library cannot.
import { setFlagsFromString } from 'node:v8';

import { diskSource } from '../library/node/disk.ts';
import { startEngine, usualThreads } from '../library/node/engine.ts';
import type { Spawn } from '../library/worker/protocol.ts';
import { serve } from '../library/worker/serve.ts';
import { Service } from '../library/worker/service.ts';
import type { Engine } from '../shared/engine/engine.ts';

/**
 * How much code V8 runs in a function before it optimises it. With Node 20's default of 1.8
 * million, a fifth of a short run goes to compiling.
 */
const TIERING_BUDGET = 60_000_000;

/** Serves the engine on this thread. A worker would take a tenth of a second to start. */
export function onThisThread(threads = usualThreads()): Spawn {
  setFlagsFromString(`--wasm-tiering-budget=${String(TIERING_BUDGET)}`);
  return (onResponse) => {
    let started: Engine | undefined;
    const post = serve({
      startEngine,
      createService: (engine, listeners) => new Service((started = engine), listeners, diskSource),
      post: onResponse,
    });
    return { launch: threads, post, terminate: () => started?.close() };
  };
}
