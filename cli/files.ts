// Writes files to the disk.
import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

import { attempt, CAUSES } from '../library/node/disk.ts';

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
