import type { Listeners } from '../../shared/engine/calls.ts';
import { INTERRUPT } from '../../shared/engine/engine.ts';
import { Failure } from '../../shared/engine/failure.ts';
import type { Launched, Request, Response, Spawn, Thread } from './protocol.ts';

/** How long the engine has to heed a cancel before its worker is ended. */
const CANCEL_GRACE_MS = 600;

interface Pending {
  resolve(result: unknown): void;
  reject(failure: Failure): void;
  listeners: Listeners;
}

/** The caller's handle on one worker. It takes one call at a time. */
export class Remote {
  readonly launched: Promise<Launched>;
  private readonly thread: Thread;
  private pending: Pending | undefined;
  private ending: Failure | undefined;

  constructor(spawn: Spawn) {
    this.thread = spawn(
      (response) => this.receive(response),
      (cause) => this.end(Failure.from(cause)),
    );
    this.launched = this.send({ launch: this.thread.launch }, {}) as Promise<Launched>;
    // Whoever makes the first call hears of a failed launch.
    this.launched.catch(() => undefined);
  }

  /** False once the worker has crashed or been ended. All that it held is then gone. */
  get alive(): boolean {
    return !this.ending;
  }

  /** Throws Failure. */
  async call(
    name: string,
    args: unknown[],
    listeners: Listeners,
    signal?: AbortSignal,
  ): Promise<unknown> {
    const { interrupt } = await this.launched;
    if (signal?.aborted) throw Failure.cancelled();
    let deadline: ReturnType<typeof setTimeout> | undefined;
    // Without shared memory the engine hears nothing until it returns, so only the deadline acts.
    const cancel = () => {
      if (interrupt) Atomics.store(interrupt, 0, INTERRUPT.cancel);
      deadline = setTimeout(() => this.end(Failure.cancelled()), CANCEL_GRACE_MS);
    };
    if (interrupt) Atomics.store(interrupt, 0, INTERRUPT.none);
    signal?.addEventListener('abort', cancel);
    try {
      return await this.send({ call: name, args }, listeners);
    } finally {
      signal?.removeEventListener('abort', cancel);
      clearTimeout(deadline);
    }
  }

  end(why: Failure): void {
    this.ending ??= why;
    this.thread.terminate();
    this.pending?.reject(why);
  }

  private async send(request: Request, listeners: Listeners): Promise<unknown> {
    if (this.ending) throw this.ending;
    this.thread.setBusy?.(true);
    try {
      return await new Promise((resolve, reject) => {
        this.pending = { resolve, reject, listeners };
        this.thread.post(request);
      });
    } finally {
      this.pending = undefined;
      this.thread.setBusy?.(false);
    }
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
}
