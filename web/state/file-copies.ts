// A dropped File only points at the disk, where it may move or change. The page keeps a copy.
import type { GivenFile, Source } from '../../library/input.ts';
import { unreadable } from '../../shared/io/source.ts';

/** Copying a larger scan would take longer than dropping it again. */
const MOST_COPIED_BYTES = 300e6;

const copies = new WeakSet<GivenFile>();

/** The page's sources hold no other kind of file. */
export function filesOf(source: Source): File[] {
  return source.kind === 'files' ? source.files.filter((file) => file instanceof File) : [];
}

export function bytesOf(source: Source): number {
  return filesOf(source).reduce((sum, { size }) => sum + size, 0);
}

export function isTooLargeToCopy(source: Source): boolean {
  return bytesOf(source) > MOST_COPIED_BYTES;
}

async function copyOf(file: File): Promise<File> {
  if (copies.has(file)) return file;
  try {
    const content = await new Response(file.stream()).blob();
    const copy = new File([content], file.name, { lastModified: file.lastModified });
    copies.add(copy);
    return copy;
  } catch (thrown) {
    throw unreadable(file.name, thrown);
  }
}

/** Throws InputError. */
export async function withOwnCopies(source: Source): Promise<Source> {
  if (source.kind !== 'files' || isTooLargeToCopy(source)) return source;
  if (source.files.every((file) => copies.has(file))) return source;
  return { ...source, files: await Promise.all(filesOf(source).map(copyOf)) };
}
