import type { CallName, Calls, Events, Listeners } from './calls.ts';
import { Failure, type FailureKind } from './failure.ts';
import { Heap } from './heap.ts';
import type { EngineModule, ModuleFactory, ModuleOptions } from './module.ts';

export type { Listeners, Progress } from './calls.ts';

/** What another thread may store in `Engine.interrupt` while a call runs. */
export const INTERRUPT = { none: 0, cancel: 2 } as const;

/** More threads than this cost more to start than they give back. */
const MOST_USEFUL_THREADS = 16;

export function threadsFor(cores: number): number {
  return Math.min(cores, MOST_USEFUL_THREADS);
}

type Answer = { reply: unknown } | { failure: FailureKind; message: string };

/** One instance of the WebAssembly core. The other end is wasm/api/call.h. */
export class Engine {
  /** One cell of the engine's memory, where that can be shared with other threads. */
  readonly interrupt: Int32Array | undefined;

  private constructor(
    private readonly module: EngineModule,
    readonly threads: number,
  ) {
    const { interruptAddress } = this.call('setThreads', { threads });
    const { buffer } = module.memory();
    if (!(buffer instanceof ArrayBuffer))
      this.interrupt = new Int32Array(buffer, interruptAddress, 1);
  }

  static async start(
    factory: ModuleFactory,
    threads: number,
    options: Omit<ModuleOptions, 'helperThreads'>,
  ): Promise<Engine> {
    // With an empty pool, Emscripten 3.1 never finishes starting.
    const helperThreads = Math.max(threads - 1, 1);
    return new Engine(await factory({ ...options, helperThreads }), threads);
  }

  /** The size that the engine's memory has grown to. It never shrinks. */
  get memoryBytes(): number {
    return this.module.memory().buffer.byteLength;
  }

  /**
   * Runs the function that wasm/api exports under `name`, and blocks until it returns. Typed arrays
   * may be anywhere in the request and the reply, and are copied. Throws Failure.
   */
  call<Name extends CallName>(
    name: Name,
    request: Calls[Name]['request'],
    listeners: Listeners = {},
  ): Calls[Name]['reply'] {
    const heap = new Heap(this.module);
    this.module.onEvent = (event, payload) => {
      listeners[heap.readText(event) as keyof Events]?.(heap.readJson(payload) as never);
    };
    let answer: Answer;
    try {
      const address = this.module._begin_call(heap.writeText(name), heap.writeJson(request));
      answer = heap.readJson(address) as Answer;
      this.module._end_call();
      heap.release();
    } catch (thrown) {
      throw Failure.from(thrown);
    }
    if ('reply' in answer) return answer.reply as Calls[Name]['reply'];
    if (answer.failure === 'memory') throw Failure.outOfMemory();
    if (answer.failure === 'internal') throw Failure.internal(answer.message);
    throw new Failure(answer.failure, answer.message);
  }

  /** For a listener: copies bytes to where the engine asked for them. */
  write(address: number, bytes: ArrayLike<number>): void {
    new Uint8Array(this.module.memory().buffer, address, bytes.length).set(bytes);
  }

  /** Ends the engine's threads, which would otherwise keep the process alive. */
  close(): void {
    this.module.PThread?.terminateAllThreads();
  }
}
