import {
  accessSync,
  constants,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, resolve } from 'node:path';

import { InputError } from '../shared/engine/failure.ts';
import { chunkedSource, type Source } from '../shared/io/source.ts';

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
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
      read(offset, length) {
        if (buffer.length < length) buffer = new Uint8Array(length);
        if (readSync(descriptor, buffer, 0, length, offset) < length)
          throw new Error('it has shrunk');
        return buffer.subarray(0, length);
      },
    };
  });
}

function realPath(path: string): string {
  return existsSync(path) && statSync(path).isFile() ? realpathSync(path) : resolve(path);
}

/** Refuses before the work is done, and not after. `others` must not be overwritten. */
export function checkWritable(path: string, others: string[]): void {
  attempt('write', path, () => {
    if (others.some((other) => realPath(other) === realPath(path)))
      throw new Error('this command also uses it');
    if (existsSync(path) && statSync(path).isDirectory()) throw new Error(CAUSES.EISDIR);
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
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
      renameSync(partial, target);
    } finally {
      rmSync(partial, { force: true });
    }
  });
}
