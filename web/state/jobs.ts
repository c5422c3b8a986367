// One queue orders all the engine's work, and replaces the worker when that is lost.
import { signal } from '@preact/signals';

import type { Listeners, Progress } from '../../shared/engine/engine.ts';
import { Failure, InputError } from '../../shared/engine/failure.ts';
import type { TablePreview } from '../../shared/io/open.ts';
import { AS_READ, changesScan } from '../../shared/prepare.ts';
import type { Arguments, CallName, Result } from '../worker/protocol.ts';
import { Remote } from '../worker/remote.ts';
import type { Opened } from '../worker/service.ts';
import type { MeshGeometry } from '../worker/views.ts';
import { leadsTo } from './input.ts';
import { type Input, update, type ViewStage } from './state.ts';

export type JobName = 'open' | 'edit' | 'reconstruct' | 'lesson' | 'save' | 'share';

export interface Activity extends Progress {
  stage?: ViewStage;
}

/** What the engine is doing. It changes too often to be part of the state. */
export const activity = signal<Activity | undefined>(undefined);

/** The worker, and the input that it holds. */
let held: { remote: Remote; input?: Input } | undefined;
let queue = Promise.resolve();
const jobs = new Map<AbortController, JobName>();
let running: AbortController | undefined;

function worker(): NonNullable<typeof held> {
  if (!held?.remote.alive) held = { remote: new Remote() };
  return held;
}

function contentOf(file: File): Promise<ArrayBuffer> {
  return file.arrayBuffer().catch(() => {
    throw new InputError(`${file.name}: The file cannot be read. Check it, and open it again.`);
  });
}

/** One turn at the engine. Each method throws Failure, also once the job is cancelled. */
export class Job {
  /** The start of a table that could not be read, but might with other columns. */
  refusedTable: TablePreview | undefined;
  private stage: ViewStage | undefined;
  private readonly listeners: Listeners = {
    progress: (progress) => (activity.value = { ...progress, stage: this.stage }),
    preview: (preview: MeshGeometry) => update({ preview }),
    refusedTable: (table: TablePreview) => (this.refusedTable = table),
  };

  constructor(readonly signal: AbortSignal) {}

  announce(step: string, stage?: ViewStage): void {
    this.stage = stage;
    activity.value = { step, fraction: 0, stage };
  }

  async call<Name extends CallName>(name: Name, ...args: Arguments<Name>): Promise<Result<Name>> {
    const result = await worker().remote.call(name, args, this.listeners, this.signal);
    if (this.signal.aborted) throw Failure.cancelled();
    return result;
  }

  /** Has the engine read a source afresh. */
  async open({ source, columns }: Input): Promise<Opened> {
    this.announce('Reading', 'points');
    worker().input = undefined;
    const isHidden = source.kind === 'files' && !(await this.call('canRead', source.files[0]));
    const contents = isHidden ? await Promise.all(source.files.map(contentOf)) : undefined;
    const opened = await this.call('open', source, columns, contents);
    worker().input = {
      source,
      columns,
      removals: [],
      preparation: AS_READ,
      laterRemovals: [],
      scale: 1,
    };
    return opened;
  }

  /** Brings the engine to this input, with as little work as it can. */
  async use(input: Input): Promise<void> {
    const held = worker().input;
    if (held === input) return;
    if (!held || !leadsTo(held, input)) await this.open(input);
    const before = worker().input ?? input;
    worker().input = undefined;
    for (const removal of input.removals.slice(before.removals.length))
      await this.call('removePoints', removal);
    if (changesScan(input.preparation) && !changesScan(before.preparation)) {
      this.announce('Preparing the scan', 'points');
      await this.call('prepare', input.preparation);
    }
    for (const removal of input.laterRemovals.slice(before.laterRemovals.length))
      await this.call('removePoints', removal);
    if (input.scale !== before.scale) await this.call('scale', input.scale / before.scale);
    worker().input = input;
  }
}

function report(failure: Failure, retry: () => void): void {
  if (failure.kind === 'cancelled') return;
  const action = failure.kind === 'input' ? undefined : { label: 'Try again', run: retry };
  update({ message: { tone: 'error', text: failure.message, action } });
}

/** Runs `work` after the jobs before it, and shows its failure as a message. */
export function enqueue(name: JobName, work: (job: Job) => Promise<void>): void {
  const controller = new AbortController();
  jobs.set(controller, name);
  activity.value ??= { step: 'Starting', fraction: 0 };
  queue = queue.then(async () => {
    running = controller;
    try {
      if (!controller.signal.aborted) await work(new Job(controller.signal));
    } catch (thrown) {
      if (!controller.signal.aborted) report(Failure.from(thrown), () => enqueue(name, work));
    }
    jobs.delete(controller);
    update({ preview: undefined });
    if (jobs.size === 0) activity.value = undefined;
  });
}

/** Whether a job of this name has yet to begin. */
export function isWaiting(name: JobName): boolean {
  return [...jobs].some(([job, its]) => its === name && job !== running && !job.signal.aborted);
}

/** Cancels the jobs of these names, or all of them. */
export function cancel(...names: JobName[]): void {
  for (const [controller, name] of jobs) {
    if (names.length === 0 || names.includes(name)) controller.abort();
  }
}

/** Asks a fit that is still improving to end with its best so far. */
export function stop(): void {
  held?.remote.signal('stop');
}

/** Starts the engine before there is work for it. */
export function warmUp(): void {
  worker();
}
