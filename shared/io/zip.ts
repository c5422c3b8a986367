// PKWARE's APPNOTE 6.3, with ZIP64. Only the directory is read, until a member is asked for.
import { Inflate } from 'fflate';

import { InputError } from '../engine/failure.ts';
import { type Allowance, PACKED_STEP_BYTES } from './allowance.ts';
import { crc32 } from './crc32.ts';
import type { Entry } from './folder.ts';
import { chunkedSource, fieldsAt, type Source } from './source.ts';

const SIGNATURES = { end: 0x06054b50, longEndLocator: 0x07064b50, entry: 0x02014b50 };
const BYTES = { end: 22, longEndLocator: 20, longEnd: 56, entry: 46, localHeader: 30 };
const LONGEST_COMMENT = 0xffff;
const MOST_DIRECTORY_BYTES = 1 << 24;
/** In a 32-bit field: the number is in the ZIP64 extra field. */
const SEE_EXTRA = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

interface Member {
  path: string;
  encrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

function damaged(archive: Source): InputError {
  return new InputError(`${archive.name}: The archive is cut short or damaged. Copy it again.`);
}

function readDirectory(archive: Source): DataView {
  const start = Math.max(archive.size - BYTES.end - LONGEST_COMMENT - BYTES.longEndLocator, 0);
  const tail = fieldsAt(archive, start, archive.size - start);
  let end = tail.byteLength - BYTES.end;
  while (tail.getUint32(end, true) !== SIGNATURES.end) end--;
  let [size, offset] = [tail.getUint32(end + 12, true), tail.getUint32(end + 16, true)];
  const locator = end - BYTES.longEndLocator;
  if (locator >= 0 && tail.getUint32(locator, true) === SIGNATURES.longEndLocator) {
    const long = fieldsAt(archive, Number(tail.getBigUint64(locator + 8, true)), BYTES.longEnd);
    [size, offset] = [Number(long.getBigUint64(40, true)), Number(long.getBigUint64(48, true))];
  }
  if (size > MOST_DIRECTORY_BYTES)
    throw new InputError(`${archive.name}: The archive has too many files. Unpack the scan first.`);
  return fieldsAt(archive, offset, size);
}

function widen(member: Member, directory: DataView, extra: number, extraEnd: number): void {
  const ZIP64 = 1;
  for (; extra + 4 <= extraEnd; extra += 4 + directory.getUint16(extra + 2, true)) {
    if (directory.getUint16(extra, true) !== ZIP64) continue;
    (['size', 'packedSize', 'offset'] as const)
      .filter((key) => member[key] === SEE_EXTRA)
      .forEach((key, i) => (member[key] = Number(directory.getBigUint64(extra + 4 + 8 * i, true))));
  }
}

function readMembers(archive: Source): Member[] {
  const directory = readDirectory(archive);
  const members: Member[] = [];
  for (let at = 0; at < directory.byteLength;) {
    if (directory.getUint32(at, true) !== SIGNATURES.entry) throw damaged(archive);
    const short = (offset: number) => directory.getUint16(at + offset, true);
    const long = (offset: number) => directory.getUint32(at + offset, true);
    const extra = at + BYTES.entry + short(28);
    const name = new Uint8Array(directory.buffer.slice(at + BYTES.entry, extra));
    const member = {
      path: new TextDecoder().decode(name).replaceAll('\\', '/'),
      encrypted: (short(8) & 1) !== 0,
      method: short(10),
      checksum: long(16),
      packedSize: long(20),
      size: long(24),
      offset: long(42),
    };
    widen(member, directory, extra, extra + short(30));
    members.push(member);
    at = extra + short(30) + short(32);
  }
  return members;
}

function extract(archive: Source, member: Member, allowance: Allowance): Source {
  const name = `${archive.name}/${member.path}`;
  if (member.encrypted) throw new InputError(`${name}: It has a password. Unpack it first.`);
  if (member.method !== STORED && member.method !== DEFLATED)
    throw new InputError(
      `${name}: It is packed by ZIP's method ${member.method}, which is not available. Unpack it first.`,
    );
  allowance.check(name, member.size);
  const header = fieldsAt(archive, member.offset, BYTES.localHeader);
  const start =
    member.offset + BYTES.localHeader + header.getUint16(26, true) + header.getUint16(28, true);

  const chunks: Uint8Array[] = [];
  const stream = new Inflate((chunk) => chunks.push(chunk));
  for (let done = 0; done < member.packedSize; done += PACKED_STEP_BYTES) {
    const length = Math.min(PACKED_STEP_BYTES, member.packedSize - done);
    const step = new Uint8Array(fieldsAt(archive, start + done, length).buffer);
    const before = chunks.length;
    if (member.method === STORED) chunks.push(step);
    else stream.push(step, done + length === member.packedSize);
    allowance.spend(name, chunks.slice(before), done / member.packedSize);
  }
  if (chunks.reduce((checksum, chunk) => crc32(chunk, checksum), 0) !== member.checksum)
    throw new InputError(
      `${name}: It fails its checksum, so the archive is damaged. Copy it again.`,
    );
  return chunkedSource(name, chunks);
}

/** The archive's files, without what macOS adds. It and each entry throw InputError. */
export function listZip(archive: Source, allowance: Allowance): Entry[] {
  // A number that points outside the file, or a broken stream, arrives as another error.
  const guarded = <Result>(read: () => Result): Result => {
    try {
      return read();
    } catch (thrown) {
      throw thrown instanceof InputError ? thrown : damaged(archive);
    }
  };
  return guarded(() => readMembers(archive))
    .filter(({ path }) => !/\/$|(^|\/)(__MACOSX\/|\._)/.test(path))
    .map((member) => ({
      path: member.path,
      size: member.size,
      open: () => guarded(() => extract(archive, member, allowance)),
    }));
}
