// The pieces of work that the page can go back to: those in the browser's storage, and those of
// this tab that could not be stored whole.
import { signal } from '@preact/signals';

import type { Source } from '../../library/input.ts';
import { InputError } from '../../shared/engine/failure.ts';
import { isTooLargeToCopy } from '../state/file-copies.ts';
import { newWorkName, open } from '../state/open.ts';
import { type Scan, type State, update } from '../state/state.ts';
import { fingerprintOf, isEdited, resumption, type Work, workOf } from './record.ts';
import {
  deleteWork,
  listWorks,
  migrate,
  readWork,
  type StoredWork,
  takeUp,
  writeWork,
} from './store.ts';

interface Whole {
  work: Work;
  source: Source;
}

const NOT_STORED =
  'This browser did not store your work, so it will be gone after a reload. Download what you need.';

/** What the start screen offers, the latest first. A sample as it came is offered anyway. */
export const recentWorks = signal<StoredWork[]>([]);

const unstored = new Map<string, Whole>();
/** Work that another tab has taken over, and the name that this tab's goes on under. */
const forks = new Map<string, string>();
let hasWarned = false;
let lastTask: Promise<unknown> = Promise.resolve();

/** Storage is used in order. Where it is forbidden, reading finds nothing, and writing says so. */
function inTurn<Value>(task: () => Promise<Value>): Promise<Value | undefined> {
  const result = lastTask.then(task).catch(() => undefined);
  lastTask = result;
  return result;
}

export function listRecentWorks(): void {
  void inTurn(async () => {
    await migrate();
    const works = await listWorks();
    recentWorks.value = works.filter((work) => work.kind !== 'sample' || isEdited(work));
  });
}

/** Settles once all that was remembered has been written. */
export async function whenStored(): Promise<void> {
  await lastTask;
}

/** `onFork` hears of the work's new name, if another tab has changed it under the old one. */
export function remember(id: string, scan: Scan, now: State, onFork: (id: string) => void): void {
  const { source } = scan.input;
  void inTurn(async () => {
    const work = workOf(forks.get(id) ?? id, scan, now);
    try {
      if (!(await writeWork(work, source))) {
        work.id = newWorkName();
        forks.set(id, work.id);
        onFork(work.id);
        await writeWork(work, source);
      }
      if (isTooLargeToCopy(source)) unstored.set(work.id, { work, source });
      else unstored.delete(work.id);
    } catch {
      unstored.set(work.id, { work, source });
      if (!hasWarned && (work.kind === 'files' || isEdited(work))) {
        hasWarned = true;
        update({ message: { tone: 'info', text: NOT_STORED, lasting: true } });
      }
    }
  });
}

/** Its source is missing if that was too large to store. */
export async function recall(id: string): Promise<Partial<Whole>> {
  const stored = await inTurn(() => readWork(id));
  forks.delete(id);
  return unstored.get(id) ?? stored ?? {};
}

/** Throws InputError. */
export function resume({ work, source }: Partial<Whole>): void {
  if (!work) throw new InputError('That work has been forgotten. Open its scan again.');
  if (!source)
    throw new InputError(
      `${work.name} was too large to store. Open it again, and its settings and deletions come back.`,
    );
  open(source, ...resumption(work));
}

/** The work that was done on these files, if it is kept without them. */
export function workAwaiting(source: Source): Work | undefined {
  const fingerprint = fingerprintOf(source);
  const work = recentWorks
    .peek()
    .find((work) => !work.hasSource && work.fingerprint === fingerprint);
  if (work) takeUp(work);
  return work;
}

export function forget(id: string): void {
  unstored.delete(id);
  void inTurn(() => deleteWork(id));
  listRecentWorks();
}
