// Reads files from the disk.
import { existsSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

import { InputError } from '../../shared/engine/failure.ts';
import { pathParts } from '../../shared/io/folder.ts';
import { chunkedSource, type Source } from '../../shared/io/source.ts';
import type { GivenFile } from '../input.ts';

export const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ELOOP: 'it is a link to itself',
  EPIPE: 'what was reading it has stopped',
  ENAMETOOLONG: 'the name is too long',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** Throws InputError, which names the cause in plain words. */
export function attempt<Result>(verb: string, path: string, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    const { code = '', message } = thrown as NodeJS.ErrnoException;
    throw new InputError(`Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`);
  }
}

/** What a file refers to is looked for in its own folder and below, and nowhere else. */
function neighbourOnDisk(folder: string, path: string): Source | undefined {
  const parts = pathParts(path);
  const found = [join(folder, ...parts), join(folder, ...parts.slice(-1))].find(
    (candidate) => existsSync(candidate) && statSync(candidate).isFile(),
  );
  return found === undefined ? undefined : diskSource(found);
}

/** Stays on the disk, and open until its thread ends. A pipe is read whole. */
export function diskSource(path: string): Source {
  return attempt('read', path, () => {
    const name = basename(path);
    const descriptor = openSync(path, 'r');
    const status = fstatSync(descriptor);
    if (!status.isFile()) return chunkedSource(name, [readFileSync(descriptor)]);
    let buffer = new Uint8Array();
    return {
      name,
      size: status.size,
      neighbour: (relative) => neighbourOnDisk(dirname(path), relative),
      read(offset, length) {
        if (buffer.length < length) buffer = new Uint8Array(length);
        if (readSync(descriptor, buffer, 0, length, offset) < length)
          throw new Error('it has shrunk');
        return buffer.subarray(0, length);
      },
    };
  });
}

/** Throws InputError if there is none. */
export function fileAt(path: string): GivenFile {
  const { mtime } = attempt('read', path, () => statSync(path));
  return { name: basename(path), path, lastModified: mtime.getTime() };
}
