import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

import type { Spawn } from '../worker/protocol.ts';
import { usualThreads } from './engine.ts';

export function spawner(threads = usualThreads()): Spawn {
  const script = createRequire(import.meta.url).resolve('#worker');
  return (onResponse, onCrash) => {
    // The caller's own flags, such as --input-type or a loader, are not for this script.
    const worker = new Worker(script, { execArgv: [] });
    worker.on('message', onResponse);
    worker.on('error', onCrash);
    worker.on('exit', () => onCrash('its thread ended'));
    return {
      launch: threads,
      post: (request) => worker.postMessage(request),
      terminate: () => void worker.terminate(),
      setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
    };
  };
}
