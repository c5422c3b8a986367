import { Gunzip } from 'fflate';

import { InputError } from '../engine/failure.ts';
import { type Allowance, PACKED_STEP_BYTES } from './allowance.ts';
import { crc32 } from './crc32.ts';
import { chunkedSource, fieldsAt, type Source } from './source.ts';

/** Each member of the file ends in its checksum and its length. */
const TRAILER_BYTES = 8;

/** Throws InputError. */
export function gunzip(source: Source, allowance: Allowance): Source {
  const chunks: Uint8Array[] = [];
  const ends: { offset: number; checksum: number }[] = [];
  let checksum = 0;
  const stream = new Gunzip((chunk) => {
    chunks.push(chunk);
    checksum = crc32(chunk, checksum);
  });
  const endMember = (offset: number) => {
    ends.push({ offset, checksum });
    checksum = 0;
  };
  stream.onmember = endMember;
  const refusal = (fault: string) =>
    new InputError(`${source.name}: The gzip file ${fault}. Copy or compress it again.`);

  for (let offset = 0; offset < source.size; offset += PACKED_STEP_BYTES) {
    const step = source.read(offset, Math.min(PACKED_STEP_BYTES, source.size - offset)).slice();
    const before = chunks.length;
    try {
      stream.push(step, offset + step.length === source.size);
    } catch {
      throw refusal(`is cut short or damaged, before byte ${offset + step.length}`);
    }
    allowance.spend(source.name, chunks.slice(before), offset / source.size);
  }
  endMember(source.size);
  const isSound = (end: (typeof ends)[number]) =>
    end.offset >= TRAILER_BYTES &&
    fieldsAt(source, end.offset - TRAILER_BYTES, 4).getUint32(0, true) === end.checksum;
  if (!ends.every(isSound)) throw refusal('fails its checksum, so it is cut short or damaged');
  return { ...source, ...chunkedSource(source.name, chunks) };
}
