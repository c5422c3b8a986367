// Starts a worker in a browser.
import { threadsFor } from '../../shared/engine/engine.ts';
import type { Response, Spawn } from '../worker/protocol.ts';

/** For an engine whose files are served as they are. No `threads` means no shared memory. */
export interface HostedLaunch {
  folder: string;
  threads: number | undefined;
}

/** For an engine that is part of the caller's own bundle. */
export interface InlineLaunch {
  /** In base 64. */
  wasm: string;
  threads: number | undefined;
  /** The addresses that the engine's own threads start from. */
  scripts: { engine: string; helper: string };
}

/** One build of the engine as text, which any bundler can carry. */
export interface InlineBuild {
  wasm: string;
  engineScript: string;
  helperScript: string;
  workerScript: string;
}

/** Nothing where the page cannot share memory. WebKit can isolate a page and still withhold it. */
export function threadsAllowed(asked?: number): number | undefined {
  if (!crossOriginIsolated || typeof SharedArrayBuffer === 'undefined') return undefined;
  return asked ?? threadsFor(navigator.hardwareConcurrency);
}

export function workerSpawner(create: () => Worker, launch: HostedLaunch | InlineLaunch): Spawn {
  return (onResponse, onCrash) => {
    const worker = create();
    worker.onmessage = (event: MessageEvent<Response>) => onResponse(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      onCrash(event.message || 'its worker could not be started');
    };
    return {
      launch,
      post: (request) => worker.postMessage(request),
      terminate: () => worker.terminate(),
    };
  };
}

const addressOf = (...scripts: string[]) =>
  URL.createObjectURL(new Blob([scripts.join('\n')], { type: 'text/javascript' }));

const addresses = new WeakMap<InlineBuild, InlineLaunch['scripts'] & { worker: string }>();

/** A classic worker from a Blob needs no file of its own, and is the only kind that file:// runs. */
export function inlineSpawner(build: InlineBuild, threads?: number): Spawn {
  const scripts = addresses.get(build) ?? {
    engine: addressOf(build.engineScript),
    helper: addressOf(build.helperScript),
    worker: addressOf(build.engineScript, build.workerScript),
  };
  addresses.set(build, scripts);
  return workerSpawner(() => new Worker(scripts.worker), { wasm: build.wasm, threads, scripts });
}
