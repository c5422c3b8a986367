// Opens the files or the folder that the user gives.
import type { Source } from '../../library/input.ts';
import { InputError } from '../../shared/engine/failure.ts';
import { chooseScans, isCompanion, noteOnChoice } from '../../shared/io/folder.ts';
import { unreadable } from '../../shared/io/source.ts';
import { formatCount } from '../../shared/wording.ts';
import { open, openWhenFound } from '../state/open.ts';
import { resumption } from './record.ts';
import { workAwaiting } from './shelf.ts';

/** A folder with more is a disk that was dropped by mistake. */
const MOST_ENTRIES = 20_000;

interface Found {
  path: string;
  entry: FileSystemFileEntry;
}

export function openFiles(files: File[]): void {
  if (files.length === 0) return;
  const source: Source = { kind: 'files', files };
  const work = workAwaiting(source);
  if (work) open(source, ...resumption(work));
  else open(source, { sandbox: false });
}

async function* childrenOf(folder: FileSystemDirectoryEntry): AsyncGenerator<FileSystemEntry> {
  const reader = folder.createReader();
  // Each call gives the next batch.
  const next = () =>
    new Promise<FileSystemEntry[]>((found, fail) => reader.readEntries(found, fail));
  for (let batch = await next(); batch.length > 0; batch = await next()) yield* batch;
}

async function filesUnder(roots: FileSystemEntry[], signal: AbortSignal): Promise<Found[]> {
  const entries = [...roots];
  for (const entry of entries) {
    signal.throwIfAborted();
    if (!entry.isDirectory) continue;
    for await (const child of childrenOf(entry as FileSystemDirectoryEntry))
      if (!child.name.startsWith('.')) entries.push(child);
    if (entries.length > MOST_ENTRIES)
      throw new InputError(
        `The folder holds over ${formatCount(MOST_ENTRIES)} files. Drop only the scan's.`,
      );
  }
  return entries.flatMap((entry) =>
    entry.isFile ? { path: entry.fullPath.slice(1), entry: entry as FileSystemFileEntry } : [],
  );
}

/** A folder is read as an archive is: its scans of the fullest format, and what those refer to. */
async function sourceIn(
  roots: FileSystemEntry[],
  name: string,
  signal: AbortSignal,
): Promise<Source> {
  const found = await filesUnder(roots, signal);
  const { chosen, passed } = chooseScans(found);
  if (chosen.length === 0)
    throw new InputError(
      `${name}: The folder holds no scan. Export the points as PLY, E57, LAS, CSV or XYZ.`,
    );
  const paths = chosen.map(({ path }) => path);
  const needed = [...chosen, ...found.filter(({ path }) => isCompanion(path, paths))];
  const files = needed.map(({ entry }) => new Promise<File>((got, fail) => entry.file(got, fail)));
  const note = noteOnChoice(name, chosen, passed);
  return { kind: 'files', files: await Promise.all(files), folder: { name, note } };
}

export function openDropped({ items, files }: DataTransfer): void {
  // The entries can be had only while the drop is being handled.
  const roots = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  const folder = roots.find(({ isDirectory }) => isDirectory);
  if (!folder) return openFiles([...files]);
  openWhenFound(
    ({ signal }) =>
      sourceIn(roots, folder.name, signal).catch((thrown: unknown) => {
        throw unreadable(folder.name, thrown);
      }),
    { sandbox: false },
  );
}
