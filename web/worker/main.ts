// The worker: it starts the engine, then answers the page's calls one at a time.
import { Engine, type Listeners, type Progress } from '../../shared/engine/engine.ts';
import { Failure } from '../../shared/engine/failure.ts';
import type { ModuleFactory } from '../../shared/engine/module.ts';
import { sharedMemory } from './memory.ts';
import { type Launch, type Request, type Response, transferables } from './protocol.ts';
import { Service } from './service.ts';

/** Defined by Emscripten's script: see wasm/api/factory.js. */
declare const createEngine: ModuleFactory;

const PROGRESS_INTERVAL_MS = 50;

let service: Service | undefined;
let lastProgress = { step: '', time: 0 };

function post(response: Response): void {
  postMessage(response, { transfer: [...transferables(response)] });
}

const listeners: Listeners = {
  progress(progress: Progress) {
    const time = performance.now();
    if (progress.step === lastProgress.step && time < lastProgress.time + PROGRESS_INTERVAL_MS)
      return;
    lastProgress = { step: progress.step, time };
    post({ event: 'progress', payload: progress });
  },
  preview: (payload: unknown) => post({ event: 'preview', payload }),
  refusedTable: (payload: unknown) => post({ event: 'refusedTable', payload }),
};

async function launch({ folder, wasmBinary, threads }: Launch): Promise<Int32Array | undefined> {
  const wasmMemory = threads ? sharedMemory() : undefined;
  const script = folder && `${folder}${wasmMemory ? 'threaded' : 'solo'}.js`;
  if (script) await import(/* @vite-ignore */ script);
  const engine = await Engine.start(createEngine, wasmMemory && threads ? threads : 1, {
    wasmBinary,
    wasmMemory,
    mainScriptUrlOrBlob: script,
    locateFile: (name) => (script ? new URL(name, script).href : name),
  });
  service = new Service(engine, listeners);
  return engine.interrupt;
}

function answer(request: Request): unknown {
  if ('launch' in request) return launch(request.launch);
  if (!service) throw new Error('the engine was not started');
  return (service[request.call] as (...args: unknown[]) => unknown)(...request.args);
}

async function respond(request: Request): Promise<void> {
  try {
    post({ result: await answer(request) });
  } catch (thrown) {
    const { kind, message } = Failure.from(thrown);
    post({ failure: kind, message });
  }
}

addEventListener('message', (event: MessageEvent<Request>) => void respond(event.data));
