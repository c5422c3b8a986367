// Inside a browser's worker: finds the engine's build, and serves it.
import type { Listeners } from '../../shared/engine/calls.ts';
import { Engine } from '../../shared/engine/engine.ts';
import { Failure } from '../../shared/engine/failure.ts';
import type { ModuleFactory } from '../../shared/engine/module.ts';
import type { Request } from '../worker/protocol.ts';
import { serve } from '../worker/serve.ts';
import type { Service } from '../worker/service.ts';
import { sharedMemory } from './memory.ts';
import type { HostedLaunch, InlineLaunch } from './spawn.ts';

/** Defined by Emscripten's script: see wasm/api/factory.js. */
declare const createEngine: ModuleFactory;

async function startHosted({ folder, threads }: HostedLaunch): Promise<Engine> {
  const wasmMemory = threads ? sharedMemory() : undefined;
  const script = `${folder}${wasmMemory ? 'threaded' : 'solo'}.js`;
  await import(/* @vite-ignore */ script);
  return Engine.start(createEngine, wasmMemory && threads ? threads : 1, {
    wasmMemory,
    mainScriptUrlOrBlob: script,
    locateFile: (name) => new URL(name, script).href,
  });
}

function startInline({ wasm, threads, scripts }: InlineLaunch): Promise<Engine> {
  const wasmMemory = threads ? sharedMemory() : undefined;
  if (threads && !wasmMemory) throw Failure.outOfMemory();
  return Engine.start(createEngine, threads ?? 1, {
    wasmBinary: Uint8Array.from(atob(wasm), (byte) => byte.charCodeAt(0)),
    wasmMemory,
    mainScriptUrlOrBlob: scripts.engine,
    locateFile: (name) => (name.endsWith('.js') ? scripts.helper : name),
  });
}

export function serveInBrowser(
  Served: new (engine: Engine, listeners: Listeners) => Service,
): void {
  const answer = serve<HostedLaunch | InlineLaunch>({
    startEngine: (launch) => ('folder' in launch ? startHosted(launch) : startInline(launch)),
    createService: (engine, listeners) => new Served(engine, listeners),
    post: (response, transfer) => postMessage(response, { transfer }),
  });
  addEventListener('message', (event: MessageEvent<Request>) => answer(event.data));
}
