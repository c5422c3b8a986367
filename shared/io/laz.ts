// Presents a LAZ file as the LAS file that it packs. The engine reads that.
import { createLazPerf } from '#laz-perf';
import decoderData from 'laz-perf/lib/web/laz-perf.wasm?url&inline';

import { Failure, InputError } from '../engine/failure.ts';
import { LAS_HEADER } from './las-header.ts';
import { fieldsAt, type Source } from './source.ts';

type Decoder = Awaited<ReturnType<typeof createLazPerf>>;

const STEP_BYTES = 1 << 22;
/** The decoder's own memory holds the whole packed file. */
const MOST_BYTES = 1e9;
/** The packing is adaptive, but even a point that repeats the last takes more than this. */
const LEAST_BYTES_PER_POINT = 1 / 256;

function refusal(source: Source, fault: string): InputError {
  return new InputError(`${source.name}: The LAZ file is ${fault}. Copy or export it again.`);
}

function cutShort(source: Source): InputError {
  return refusal(source, `cut short: it ends at byte ${source.size}, among its points`);
}

/** The point formats whose records point into waveform data. The decoder lacks them. */
const WITH_WAVEFORMS = [4, 5, 9, 10];
/** What a writer that cannot go back leaves in place of the chunk table's offset. */
const WRITTEN_AS_STREAM = -1n;

/** Everything before the points, marked as unpacked. */
function readHeader(source: Source): DataView {
  const start = fieldsAt(source, LAS_HEADER.pointsOffset, 4).getUint32(0, true);
  if (start < LAS_HEADER.leastBytes) throw refusal(source, 'damaged in its header');
  if (start + 8 > source.size) throw cutShort(source);
  const header = fieldsAt(source, 0, start);
  const format = header.getUint8(LAS_HEADER.format) & ~LAS_HEADER.packedBits;
  if (WITH_WAVEFORMS.includes(format))
    throw new InputError(
      `${source.name}: LAZ with waveforms (point format ${format}) cannot be unpacked here. ` +
        'Unpack it to LAS first, for example with laszip.',
    );
  header.setUint8(LAS_HEADER.format, format);
  return header;
}

/** The packed points start with where they end, unless the file's last bytes say that. */
function chunkTableOffset(source: Source, start: number): bigint {
  const at = (offset: number) => fieldsAt(source, offset, 8).getBigInt64(0, true);
  const offset = at(start) === WRITTEN_AS_STREAM ? at(source.size - 8) : at(start);
  if (offset < start + 8 || offset >= source.size) throw cutShort(source);
  return offset;
}

/** The records after the points, which may hold the unit. The header is told their new place. */
function moveExtendedRecords(source: Source, header: DataView, to: number): Uint8Array {
  const { headerBytes, extendedOffset, extendedRecords } = LAS_HEADER;
  const length = Math.min(header.getUint16(headerBytes, true), header.byteLength);
  if (length < extendedRecords + 4 || header.getUint32(extendedRecords, true) === 0)
    return new Uint8Array();
  const from = Math.min(Number(header.getBigUint64(extendedOffset, true)), source.size);
  header.setBigUint64(extendedOffset, BigInt(to), true);
  return source.read(from, source.size - from).slice();
}

function load(source: Source, start: number, decoder: Decoder): InstanceType<Decoder['LASZip']> {
  const tableOffset = chunkTableOffset(source, start);
  const address = decoder._malloc(source.size);
  for (let offset = 0; offset < source.size; offset += STEP_BYTES)
    decoder.HEAPU8.set(
      source.read(offset, Math.min(STEP_BYTES, source.size - offset)),
      address + offset,
    );
  new DataView(decoder.HEAPU8.buffer).setBigInt64(address + start, tableOffset, true);
  const points = new decoder.LASZip();
  try {
    points.open(address, source.size);
  } catch {
    throw refusal(
      source,
      'damaged in its list of chunks, or packed in a way that is not available',
    );
  }
  return points;
}

/** Points are unpacked as they are read, so reads must not go back among them. Throws InputError. */
export async function unpackLaz(source: Source): Promise<Source> {
  if (source.size > MOST_BYTES)
    throw new InputError(
      `${source.name}: The file is past the limit of 1 GB. Crop or subsample it first.`,
    );
  const fields = readHeader(source);
  const header = new Uint8Array(fields.buffer);
  const wasmBinary = await (await fetch(decoderData)).arrayBuffer();
  const decoder = await createLazPerf({ wasmBinary, printErr: () => undefined });
  const points = load(source, header.length, decoder);
  const recordBytes = fields.getUint16(LAS_HEADER.recordBytes, true);
  const count = points.getCount() >>> 0;
  if (count * LEAST_BYTES_PER_POINT > source.size)
    throw refusal(source, `damaged: it has no room for its ${count} points`);

  const pointsEnd = header.length + count * recordBytes;
  const trailer = moveExtendedRecords(source, fields, pointsEnd);
  const record = decoder._malloc(recordBytes);
  let current = -1;
  const restOfRecord = (offset: number): Uint8Array => {
    const wanted = Math.floor(offset / recordBytes);
    if (wanted < current) throw Failure.internal('a LAZ file was read backwards');
    try {
      for (; current < wanted; current++) points.getPoint(record);
    } catch {
      throw refusal(source, `damaged at point ${current + 2}`);
    }
    return decoder.HEAPU8.subarray(record + (offset % recordBytes), record + recordBytes);
  };
  const restFrom = (offset: number) => {
    if (offset < header.length) return header.subarray(offset);
    return offset < pointsEnd
      ? restOfRecord(offset - header.length)
      : trailer.subarray(offset - pointsEnd);
  };
  return {
    name: source.name,
    size: pointsEnd + trailer.length,
    read(offset, length) {
      const piece = new Uint8Array(length);
      for (let at = offset; at < offset + length;) {
        const rest = restFrom(at);
        piece.set(rest.subarray(0, offset + length - at), at - offset);
        at += rest.length;
      }
      return piece;
    },
  };
}
