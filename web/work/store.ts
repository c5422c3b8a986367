// Keeps each piece of work in IndexedDB, under its own name: a small record, and the source beside it.
import { delMany, get, getMany, keys, set, setMany, update } from 'idb-keyval';

import type { Source } from '../../library/input.ts';
import { isTooLargeToCopy } from '../state/file-copies.ts';
import { newWorkName } from '../state/open.ts';
import {
  type FirstVersion,
  fromFirstVersion,
  isEdited,
  sameDecisions,
  type Work,
} from './record.ts';

const WORK = 'alphasolid work ';
const SOURCE = 'alphasolid source ';
const FIRST_VERSION = ['alphasolid source', 'alphasolid edits'];

/** Past either, work is forgotten: first what holds no edit, and the oldest first. */
const MOST_WORKS = 20;
const MOST_BYTES = 1e9;

export interface StoredWork extends Work {
  /** Counts the changes to its decisions. */
  revision: number;
  /** False if the scan was too large, and must be dropped again. */
  hasSource: boolean;
}

/** What this tab last read or wrote of each piece of work. */
const seen = new Map<string, StoredWork>();

/** This tab goes on from the work as it is here. */
export function takeUp(work: StoredWork): void {
  seen.set(work.id, work);
}

export async function migrate(): Promise<void> {
  const [source, edits] = (await getMany<unknown>(FIRST_VERSION)) as [Source?, FirstVersion?];
  if (source) {
    const work = fromFirstVersion(newWorkName(), source, edits ?? { flags: [], removals: [] });
    await setMany([
      [SOURCE + work.id, source],
      [WORK + work.id, { ...work, revision: 0, hasSource: true } satisfies StoredWork],
    ]);
  }
  if (source ?? edits) await delMany(FIRST_VERSION);
}

/** The latest first. */
export async function listWorks(): Promise<StoredWork[]> {
  const names = (await keys()).filter((key) => typeof key === 'string' && key.startsWith(WORK));
  const works = await getMany<StoredWork | undefined>(names);
  return works.flatMap((work) => (work?.version === 2 ? work : [])).sort((a, b) => b.time - a.time);
}

export async function readWork(id: string): Promise<{ work?: Work; source?: Source }> {
  const [work, source] = (await getMany<unknown>([WORK + id, SOURCE + id])) as [
    StoredWork?,
    Source?,
  ];
  if (work) takeUp(work);
  return { work, source };
}

export function deleteWork(id: string): Promise<void> {
  seen.delete(id);
  return delMany([WORK + id, SOURCE + id]);
}

async function makeRoomFor(newcomer: Work): Promise<void> {
  const worth = (work: Work) => (isEdited(work) ? 2 : work.kind === 'sample' ? 0 : 1);
  const works = (await listWorks()).sort((a, b) => worth(b) - worth(a));
  let bytes = newcomer.bytes;
  for (const [i, work] of works.entries()) {
    if (work.hasSource) bytes += work.bytes;
    if (work.id !== newcomer.id && (i + 1 >= MOST_WORKS || (work.hasSource && bytes > MOST_BYTES)))
      await deleteWork(work.id);
  }
}

/** Gives false, and writes nothing, if another tab has changed the work since this one saw it. */
export async function writeWork(work: Work, source: Source): Promise<boolean> {
  const last = seen.get(work.id);
  const revision = !last ? 0 : last.revision + (sameDecisions(last, work) ? 0 : 1);
  const next: StoredWork = { ...work, revision, hasSource: !isTooLargeToCopy(source) };
  // Also if another tab has forgotten it meanwhile.
  if (!(await get(WORK + work.id))) {
    await makeRoomFor({ ...work, bytes: next.hasSource ? work.bytes : 0 });
    if (next.hasSource) await set(SOURCE + work.id, source);
  }
  let written = next;
  await update<StoredWork>(WORK + work.id, (stored) => {
    if (stored && stored.revision !== last?.revision) written = stored;
    return written;
  });
  if (written === next) seen.set(work.id, next);
  return written === next;
}
