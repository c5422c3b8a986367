// One engine in a worker, as its caller sees it. A worker that is lost is replaced and given the
// scan again, so no result depends on one staying alive.
import type { Listeners } from '../shared/engine/calls.ts';
import { Failure } from '../shared/engine/failure.ts';
import type { OpenedModel, OpenedScan } from '../shared/io/open.ts';
import { changesScan } from '../shared/prepare.ts';
import type { Stage } from '../shared/stages/table.ts';
import { counted } from '../shared/wording.ts';
import { asRead, type GivenFile, type Input, leadsTo, loadedFile, type Source } from './input.ts';
import type { Launched, Spawn } from './worker/protocol.ts';
import { Remote } from './worker/remote.ts';
import type { Service } from './worker/service.ts';

export type Step = 'read' | 'prepare' | 'clean' | Stage | 'check' | 'write';

export interface Observer extends Pick<Listeners, 'progress' | 'preview' | 'refusedTable'> {
  begun?: (step: Step) => void;
  ended?: (step: Step, seconds: number, summary: string) => void;
}

/** A worker, and the input that it holds. */
interface Occupant {
  remote: Remote;
  input?: Input;
}

export class Session {
  private occupant: Occupant;
  private isClosed = false;

  /** The engine starts at once, before there is work for it. */
  constructor(private readonly spawn: Spawn) {
    this.occupant = { remote: new Remote(spawn) };
  }

  /** Throws Failure once the session is closed. */
  get worker(): Occupant {
    if (this.isClosed) throw Failure.cancelled();
    if (!this.occupant.remote.alive) this.occupant = { remote: new Remote(this.spawn) };
    return this.occupant;
  }

  /** Ends the worker at once. A call that is under way fails as cancelled. */
  close(): void {
    this.isClosed = true;
    this.occupant.remote.end(Failure.cancelled());
  }
}

/** The calls of a service, as they look from another thread. */
export type Arguments<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
export type Reply<Method> = Method extends (...args: never) => infer Value ? Awaited<Value> : never;

/**
 * One piece of work on a session, which takes one at a time. Each method throws Failure, also once
 * the signal has cancelled the work.
 */
export class Turn {
  /** That each step took. */
  readonly seconds: Record<string, number> = {};

  constructor(
    private readonly session: Session,
    readonly observer: Observer = {},
    readonly signal?: AbortSignal,
  ) {}

  get launched(): Promise<Launched> {
    return this.session.worker.remote.launched;
  }

  ask<Name extends keyof Service>(name: Name, ...args: Arguments<Service[Name]>) {
    return this.send(name, args) as Promise<Reply<Service[Name]>>;
  }

  /** Times the work, and tells the observer of it. */
  async step<Value>(
    step: Step,
    work: () => Promise<Value>,
    summary: (value: Value) => string,
  ): Promise<Value> {
    this.observer.begun?.(step);
    await this.launched;
    const start = performance.now();
    const value = await work();
    const seconds = (this.seconds[step] = (performance.now() - start) / 1000);
    this.observer.ended?.(step, seconds, summary(value));
    return value;
  }

  /** Has the engine read a source afresh. */
  async read(source: Source, columns: string | undefined): Promise<OpenedScan | OpenedModel> {
    const { worker } = this.session;
    worker.input = undefined;
    const given = async () =>
      source.kind === 'files' ? { ...source, files: await this.readable(source.files) } : source;
    const opened = await this.step(
      'read',
      async () => this.ask('open', await given(), columns),
      (found) => (found.kind === 'scan' ? counted(found.input.points, 'point') : 'a model'),
    );
    worker.input = asRead(source, columns);
    return opened;
  }

  /** Brings the engine to this input, with as little work as it can. */
  async use(input: Input): Promise<void> {
    const { worker } = this.session;
    if (worker.input === input) return;
    if (!worker.input || !leadsTo(worker.input, input))
      await this.read(input.source, input.columns);
    const before = worker.input ?? input;
    worker.input = undefined;
    for (const removal of input.removals.slice(before.removals.length))
      await this.ask('removePoints', removal);
    if (changesScan(input.preparation) && !changesScan(before.preparation))
      await this.prepare(input);
    for (const removal of input.laterRemovals.slice(before.laterRemovals.length))
      await this.ask('removePoints', removal);
    if (input.scale !== before.scale) await this.ask('scale', input.scale);
    worker.input = input;
  }

  /** With their bytes in their place, if the worker may not read them itself. */
  async readable(files: GivenFile[]): Promise<GivenFile[]> {
    const [first] = files;
    if (!(first instanceof Blob) || (await this.ask('canRead', first))) return files;
    return Promise.all(files.map(async (file) => (file instanceof Blob ? loadedFile(file) : file)));
  }

  protected async send(name: string, args: unknown[]): Promise<unknown> {
    const reply = await this.session.worker.remote.call(name, args, this.observer, this.signal);
    if (this.signal?.aborted) throw Failure.cancelled();
    return reply;
  }

  private async prepare({ preparation }: Input): Promise<void> {
    await this.step(
      'prepare',
      () => this.ask('prepare', preparation),
      ({ views, tables }) =>
        [
          preparation.align && counted(views.length, 'view'),
          preparation.table === 'remove' && counted(tables, 'table'),
        ]
          .filter(Boolean)
          .join(', '),
    );
  }
}
