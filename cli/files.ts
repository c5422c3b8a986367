import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  fstatSync,
  lstatSync,
  openSync,
  readFileSync,
  readlinkSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

import { InputError } from '../shared/engine/failure.ts';
import { pathParts } from '../shared/io/folder.ts';
import { type SaveRequest, stemOfFile } from '../shared/io/save.ts';
import { chunkedSource, type Source } from '../shared/io/source.ts';

const CAUSES: Partial<Record<string, string>> = {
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

function attempt<Result>(verb: string, path: string, action: () => Result): Result {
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

/** Stays on the disk, and open until the process ends. A pipe is read whole. */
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

/** Where writing would go: through every link, also one to a file that is not there yet. */
function realPath(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status) return status.isFile() ? realpathSync(path) : resolve(path);
  const folder = realpathSync(dirname(path));
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()
    ? realPath(resolve(folder, readlinkSync(path)))
    : join(folder, basename(path));
}

/** Refuses before the work is done, and not after. `others` must not be overwritten. */
export function checkWritable(path: string, others: string[]): void {
  attempt('write', path, () => {
    const target = realPath(path);
    if (others.some((other) => existsSync(dirname(other)) && realPath(other) === target))
      throw new Error('this command also uses it');
    const status = statSync(target, { throwIfNoEntry: false });
    if (status?.isDirectory() ?? /[/\\]$/.test(path)) throw new Error(CAUSES.EISDIR);
    if (status) accessSync(target, constants.W_OK);
    // A file is replaced by a new one beside it.
    if (status?.isFile() ?? true) accessSync(dirname(target), constants.W_OK);
  });
}

/** The file is either written whole or left as it was. */
export function writeWhole(path: string, content: Uint8Array | string): void {
  attempt('write', path, () => {
    // A device or a pipe, such as /dev/stdout, must not be replaced.
    if (existsSync(path) && !statSync(path).isFile()) return writeFileSync(path, content);
    const target = realPath(path);
    const partial = `${target}.${process.pid}.partial`;
    try {
      writeFileSync(partial, content);
      if (existsSync(target)) chmodSync(partial, statSync(target).mode);
      renameSync(partial, target);
    } finally {
      rmSync(partial, { force: true });
    }
  });
}

/** A scan's name and time, for a file that is made from it. */
export function partOf(path: string): SaveRequest['part'] {
  const { mtime } = attempt('read', path, () => statSync(path));
  return { name: stemOfFile(basename(path)), time: mtime.toISOString() };
}
