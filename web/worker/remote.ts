import { INTERRUPT, type Listeners } from '../../shared/engine/engine.ts';
import { Failure } from '../../shared/engine/failure.ts';
import type { Arguments, CallName, Request, Response, Result } from './protocol.ts';
import { spawn } from './spawn.ts';

/** How long the engine has to heed a cancel before its worker is ended. */
const CANCEL_GRACE_MS = 600;

interface Pending {
  resolve(result: unknown): void;
  reject(failure: Failure): void;
  listeners: Listeners;
}

/** The page's handle on one worker. It takes one call at a time. */
export class Remote {
  /** False once the worker has crashed or been ended. All that it held is then gone. */
  alive = true;
  private readonly worker: Worker;
  private readonly launched: Promise<unknown>;
  private interrupt: Int32Array | undefined;
  private pending: Pending | undefined;

  constructor() {
    const { worker, launch } = spawn();
    this.worker = worker;
    worker.onmessage = (event: MessageEvent<Response>) => this.receive(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.end(Failure.from(event.message || 'its worker could not be started'));
    };
    this.launched = this.send({ launch }, {}).then(
      (cell) => (this.interrupt = cell as Int32Array | undefined),
    );
    // Whoever makes the first call hears of a failed launch.
    this.launched.catch(() => undefined);
  }

  /** Throws Failure. */
  async call<Name extends CallName>(
    name: Name,
    args: Arguments<Name>,
    listeners: Listeners,
    signal: AbortSignal,
  ): Promise<Result<Name>> {
    let deadline: ReturnType<typeof setTimeout> | undefined;
    const cancel = () => {
      this.signal('cancel');
      deadline = setTimeout(() => this.end(Failure.cancelled()), CANCEL_GRACE_MS);
    };
    signal.addEventListener('abort', cancel);
    try {
      await this.launched;
      if (signal.aborted) throw Failure.cancelled();
      this.signal('none');
      return (await this.send({ call: name, args }, listeners)) as Result<Name>;
    } finally {
      signal.removeEventListener('abort', cancel);
      clearTimeout(deadline);
    }
  }

  /** Has no effect without shared memory, where the engine hears nothing until it returns. */
  signal(kind: keyof typeof INTERRUPT): void {
    if (this.interrupt) Atomics.store(this.interrupt, 0, INTERRUPT[kind]);
  }

  private send(request: Request, listeners: Listeners): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject, listeners };
      this.worker.postMessage(request);
    });
  }

  private receive(response: Response): void {
    if ('event' in response) this.pending?.listeners[response.event]?.(response.payload as never);
    else if ('result' in response) this.pending?.resolve(response.result);
    else {
      const failure = new Failure(response.failure, response.message);
      if (failure.kind === 'memory' || failure.kind === 'internal') this.end(failure);
      else this.pending?.reject(failure);
    }
  }

  private end(why: Failure): void {
    this.alive = false;
    this.worker.terminate();
    this.pending?.reject(why);
  }
}
