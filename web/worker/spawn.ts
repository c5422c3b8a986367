// How the hosted app starts its worker. The single file has spawn-inline.ts in place of this.
import { threadsFor } from '../../shared/engine/engine.ts';
import type { Launch } from './protocol.ts';

export function spawn(): { worker: Worker; launch: Launch } {
  const worker = new Worker(new URL('./main.ts', import.meta.url), { type: 'module' });
  // WebKit can isolate a page and still withhold shared memory.
  const shares = crossOriginIsolated && typeof SharedArrayBuffer !== 'undefined';
  return {
    worker,
    launch: {
      folder: new URL('engine/', document.baseURI).href,
      threads: shares ? threadsFor(navigator.hardwareConcurrency) : undefined,
    },
  };
}
