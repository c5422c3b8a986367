// Orders the engine's work. The jobs on the page's scan share one queue and one engine. A scan that
// is being opened has an engine of its own, so that its refusal disturbs nothing.
import { computed, type Signal, signal } from '@preact/signals';

import { respell } from '../../library/plan.ts';
import { type Arguments, type Reply, Session, type Step, Turn } from '../../library/session.ts';
import type { Progress } from '../../shared/engine/calls.ts';
import { Failure } from '../../shared/engine/failure.ts';
import type { TablePreview } from '../../shared/io/open.ts';
import type { PageService } from '../worker/service.ts';
import { spawn } from '../worker/spawn.ts';
import { update, type ViewStage } from './state.ts';

export type JobName =
  'edit' | 'reconstruct' | 'inspect' | 'reference' | 'lesson' | 'save' | 'share';

/** These give out what the page ends on, so every other job goes before them. */
const OUTGOING: JobName[] = ['save', 'share'];

export interface Activity extends Progress {
  stage?: ViewStage;
}

const STARTING: Activity = { step: 'Starting', fraction: 0 };

/** What is said of a step until the engine says more. Any other step is a stage. */
const ANNOUNCEMENTS: Partial<Record<Step, [text: string, stage?: ViewStage]>> = {
  read: ['Reading', 'points'],
  prepare: ['Preparing the scan', 'points'],
  clean: ['Measuring the scan', 'solid'],
  write: ['Writing the file'],
};

/** One turn at an engine. */
export class Job extends Turn {
  /** The start of a table that could not be read, but might with other columns. */
  refusedTable: TablePreview | undefined;

  constructor(
    session: Session,
    override readonly signal: AbortSignal,
    private readonly activity: Signal<Activity | undefined>,
  ) {
    super(session, {}, signal);
    this.observer.progress = (progress) => this.tell({ ...activity.peek(), ...progress });
    this.observer.refusedTable = (table) => (this.refusedTable = table);
    this.observer.begun = (step) => {
      if (step !== 'check')
        this.announce(...(ANNOUNCEMENTS[step] ?? ['Working', step as ViewStage]));
    };
  }

  announce(step: string, stage?: ViewStage): void {
    this.tell({ step, fraction: 0, stage });
  }

  call<Name extends keyof PageService>(name: Name, ...args: Arguments<PageService[Name]>) {
    return this.send(name, args) as Promise<Reply<PageService[Name]>>;
  }

  private tell(activity: Activity): void {
    if (!this.signal.aborted) this.activity.value = activity;
  }
}

interface Entry {
  name: JobName;
  work: (job: Job) => Promise<void>;
  controller: AbortController;
}

let session: Session | undefined;
let running: Entry | undefined;
let opening: AbortController | undefined;
const waiting = signal<Entry[]>([]);
const queueActivity = signal<Activity | undefined>(undefined);
const openingActivity = signal<Activity | undefined>(undefined);

/** What an engine is doing. It changes too often to be part of the state. */
export const activity = computed(() => openingActivity.value ?? queueActivity.value);
export const isOpening = computed(() => !!openingActivity.value);
export const waitingDownloads = computed(
  () => waiting.value.filter(({ name }) => name === 'save').length,
);

/** The page has a control for each option, and no flags. */
export function withoutFlags(text: string): string {
  return respell(text, () => '');
}

function report(thrown: unknown, retry: () => void): void {
  const { kind, message } = Failure.from(thrown);
  if (kind === 'cancelled') return;
  const action = kind === 'input' ? undefined : { label: 'Try again', run: retry };
  update({ message: { tone: 'error', text: withoutFlags(message), action } });
}

async function runQueue(): Promise<void> {
  while (!running) {
    const queue = waiting.peek();
    running = queue.find(({ name }) => !OUTGOING.includes(name)) ?? queue.at(0);
    if (!running) return void (queueActivity.value = undefined);
    waiting.value = queue.filter((entry) => entry !== running);
    const { name, work, controller } = running;
    try {
      await work(new Job((session ??= new Session(spawn)), controller.signal, queueActivity));
    } catch (thrown) {
      if (!controller.signal.aborted) {
        // What is left on the page is not what they were waiting for.
        if (name === 'reconstruct' || name === 'edit') cancel(...OUTGOING);
        report(thrown, () => enqueue(name, work));
      }
    }
    running = undefined;
  }
}

/** Runs `work` after the jobs before it, and shows its failure as a message. */
export function enqueue(name: JobName, work: Entry['work']): void {
  waiting.value = [...waiting.peek(), { name, work, controller: new AbortController() }];
  queueActivity.value = queueActivity.peek() ?? STARTING;
  // Once the action that asked for it has made all its changes.
  queueMicrotask(() => void runQueue());
}

/** Whether a job of this name has yet to begin. */
export function isWaiting(name: JobName): boolean {
  return waiting.peek().some((entry) => entry.name === name);
}

/** Whether a job of this name has yet to end. */
export function isPending(name: JobName): boolean {
  return isWaiting(name) || (running?.name === name && !running.controller.signal.aborted);
}

/** Cancels the queue's jobs of these names, or all of them. */
export function cancel(...names: JobName[]): void {
  const isMeant = ({ name }: Entry) => names.length === 0 || names.includes(name);
  waiting.value = waiting.peek().filter((entry) => !isMeant(entry));
  if (running && isMeant(running)) running.controller.abort();
}

export function cancelOpening(): void {
  opening?.abort();
  opening = undefined;
  openingActivity.value = undefined;
}

/** Cancels what the activity tells of. */
export function cancelActivity(): void {
  if (opening) cancelOpening();
  else cancel();
}

/**
 * Runs `work` beside the queue. If it gives a function, its engine becomes the page's, the jobs on
 * the old one end, and that function is called. `mayBorrow` says that the page's engine holds nothing.
 */
export function tryOpening(
  work: (job: Job) => Promise<(() => void) | undefined>,
  mayBorrow: boolean,
): void {
  cancelOpening();
  const controller = (opening = new AbortController());
  const own = (mayBorrow && !running ? session : undefined) ?? new Session(spawn);
  if (own === session) session = undefined;
  controller.signal.addEventListener('abort', () => own.close());
  openingActivity.value = STARTING;

  const run = async () => {
    try {
      const show = await work(new Job(own, controller.signal, openingActivity));
      if (!show || controller.signal.aborted) return;
      cancel();
      session?.close();
      session = own;
      show();
    } catch (thrown) {
      if (!controller.signal.aborted) report(thrown, () => tryOpening(work, false));
    } finally {
      if (own !== session) own.close();
      if (opening === controller) [opening, openingActivity.value] = [undefined, undefined];
    }
  };
  void run();
}

/** Starts an engine before there is work for it. */
export function warmUp(): void {
  if (!opening) session ??= new Session(spawn);
}
