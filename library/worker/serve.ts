// Inside a worker: starts the engine, then answers the caller's requests one at a time.
import type { Listeners } from '../../shared/engine/calls.ts';
import type { Engine } from '../../shared/engine/engine.ts';
import { Failure } from '../../shared/engine/failure.ts';
import type { Launched, Request, Response } from './protocol.ts';
import type { Service } from './service.ts';

const PROGRESS_INTERVAL_MS = 50;

interface Host<Launch> {
  startEngine(launch: Launch): Promise<Engine>;
  createService(engine: Engine, listeners: Listeners): Service;
  post(response: Response, transfer: ArrayBuffer[]): void;
}

/** The buffers inside a value that can be moved to the other thread in place of being copied. */
function transferables(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) found.add(value.buffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) transferables(part, found);
  }
  return found;
}

function forwardedTo(post: (response: Response) => void): Listeners {
  let last = { step: '', time: 0 };
  return {
    progress(payload) {
      const time = performance.now();
      if (payload.step === last.step && time < last.time + PROGRESS_INTERVAL_MS) return;
      last = { step: payload.step, time };
      post({ event: 'progress', payload });
    },
    preview: (payload) => post({ event: 'preview', payload }),
    refusedTable: (payload) => post({ event: 'refusedTable', payload }),
  };
}

/** Gives the function that the worker's messages go to. */
export function serve<Launch>(host: Host<Launch>): (request: Request) => void {
  const post = (response: Response) => host.post(response, [...transferables(response)]);
  let service: Service | undefined;

  async function answer(request: Request): Promise<unknown> {
    if ('call' in request) {
      if (!service) throw new Error('the engine was not started');
      return (service[request.call as keyof Service] as (...args: unknown[]) => unknown)(
        ...request.args,
      );
    }
    const engine = await host.startEngine(request.launch as Launch);
    service = host.createService(engine, forwardedTo(post));
    return { threads: engine.threads, interrupt: engine.interrupt } satisfies Launched;
  }

  return (request) =>
    void answer(request)
      .then((result) => post({ result }))
      .catch((thrown: unknown) => {
        const { kind, message } = Failure.from(thrown);
        post({ failure: kind, message });
      });
}
