// How the hosted app starts its worker. The single file has spawn-inline.ts in place of this.
import { threadsFor } from '../../shared/engine/engine.ts';
import type { Launch } from './protocol.ts';

export function spawn(): { worker: Worker; launch: Launch } {
  const worker = new Worker(new URL('./main.ts', import.meta.url), { type: 'module' });
  const engine = crossOriginIsolated ? 'threaded' : 'solo';
  return {
    worker,
    launch: {
      script: new URL(`engine/${engine}.js`, document.baseURI).href,
      threads: crossOriginIsolated ? threadsFor(navigator.hardwareConcurrency) : 1,
    },
  };
}
