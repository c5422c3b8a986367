// Presents a LAZ file as the LAS file that it packs. The engine reads that.
import { createLazPerf } from '#laz-perf';
import decoderData from 'laz-perf/lib/web/laz-perf.wasm?url&inline';

import { Failure, InputError } from '../engine/failure.ts';
import { LAS_HEADER } from './las-header.ts';
import type { Source } from './source.ts';

type Decoder = Awaited<ReturnType<typeof createLazPerf>>;

const STEP_BYTES = 1 << 22;
/** The decoder's own memory holds the whole packed file. */
const MOST_BYTES = 1e9;
/** The packing is adaptive, but even a point that repeats the last takes more than this. */
const LEAST_BYTES_PER_POINT = 1 / 256;

function view(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function refusal(source: Source, fault: string): InputError {
  return new InputError(`${source.name}: The LAZ file is ${fault}. Copy or export it again.`);
}

/** Everything before the points, marked as unpacked. The packed points start with where they end. */
function readHeader(source: Source): Uint8Array {
  const start = view(source.read(LAS_HEADER.pointsOffset, 4)).getUint32(0, true);
  if (start < LAS_HEADER.leastBytes) throw refusal(source, 'damaged in its header');
  if (start + 8 > source.size || view(source.read(start, 8)).getBigInt64(0, true) >= source.size)
    throw refusal(source, `cut short: it ends at byte ${source.size}, among its points`);
  const header = source.read(0, start).slice();
  header[LAS_HEADER.format] &= ~LAS_HEADER.packedBits;
  return header;
}

function load(source: Source, decoder: Decoder): InstanceType<Decoder['LASZip']> {
  const address = decoder._malloc(source.size);
  for (let offset = 0; offset < source.size; offset += STEP_BYTES)
    decoder.HEAPU8.set(
      source.read(offset, Math.min(STEP_BYTES, source.size - offset)),
      address + offset,
    );
  const points = new decoder.LASZip();
  try {
    points.open(address, source.size);
  } catch {
    throw refusal(source, 'damaged, or of a point format with waveforms');
  }
  return points;
}

/** Points are unpacked as they are read, so reads must not go back among them. Throws InputError. */
export async function unpackLaz(source: Source): Promise<Source> {
  if (source.size > MOST_BYTES)
    throw new InputError(
      `${source.name}: The file is past the limit of 1 GB. Crop or subsample it first.`,
    );
  const header = readHeader(source);
  const wasmBinary = await (await fetch(decoderData)).arrayBuffer();
  const decoder = await createLazPerf({ wasmBinary, printErr: () => undefined });
  const points = load(source, decoder);
  const recordBytes = view(header).getUint16(LAS_HEADER.recordBytes, true);
  const count = points.getCount() >>> 0;
  if (count * LEAST_BYTES_PER_POINT > source.size)
    throw refusal(source, `damaged: it has no room for its ${count} points`);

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
  return {
    name: source.name,
    size: header.length + count * recordBytes,
    read(offset, length) {
      const piece = new Uint8Array(length);
      for (let at = offset; at < offset + length;) {
        const rest = at < header.length ? header.subarray(at) : restOfRecord(at - header.length);
        piece.set(rest.subarray(0, offset + length - at), at - offset);
        at += rest.length;
      }
      return piece;
    },
  };
}
