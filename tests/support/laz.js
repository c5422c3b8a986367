// Packs points as a LAZ file: LAS 1.2, point format 0, with every attribute zero.
import { Coder, IntegerModel, SymbolModel } from './arithmetic-coder.js';

const HEADER_BYTES = 227;
const RECORD_BYTES = 20;

/** LAZ's running estimate of the median: of five values, it drops the highest or the lowest. */
class Median {
  values = [0, 0, 0, 0, 0];
  dropsHighest = true;

  /** Returns how far the value is from the median before it. */
  add(value) {
    const error = value - this.values[2];
    const kept = this.dropsHighest ? this.values.slice(0, 4) : this.values.slice(1);
    this.values = [...kept, value].sort((a, b) => a - b);
    this.dropsHighest = this.dropsHighest ? error < 0 : error <= 0;
    return error;
  }
}

function packChunk(points) {
  const first = Buffer.alloc(RECORD_BYTES);
  points[0].forEach((coordinate, axis) => first.writeInt32LE(coordinate, 4 * axis));
  const coder = new Coder();
  const changes = new SymbolModel(64);
  const models = [new IntegerModel(), new IntegerModel(), new IntegerModel()];
  const medians = [new Median(), new Median()];
  let last = [points[0][0], points[0][1], 0];
  for (const point of points.slice(1)) {
    const [x, y, z] = point.map((coordinate, axis) => coordinate - last[axis]);
    changes.encode(coder, 0);
    const xBits = models[0].encode(coder, medians[0].add(x), 0);
    const yBits = models[1].encode(coder, medians[1].add(y), Math.min(xBits & ~1, 20));
    models[2].encode(coder, z, Math.min(((xBits + yBits) >> 1) & ~1, 18));
    last = point;
  }
  return Buffer.concat([first, coder.finish()]);
}

function chunkTable(chunks) {
  const start = Buffer.alloc(8);
  start.writeUInt32LE(chunks.length, 4);
  const [coder, sizes] = [new Coder(), new IntegerModel()];
  chunks.forEach(({ length }, i) => sizes.encode(coder, length - (chunks[i - 1]?.length ?? 0), 1));
  return Buffer.concat([start, coder.finish()]);
}

/** The record that says how the points are packed. */
function packingRecord(chunkPoints) {
  const record = Buffer.alloc(54 + 40);
  record.write('laszip encoded', 2);
  record.writeUInt16LE(22204, 18);
  record.writeUInt16LE(40, 20);
  const body = record.subarray(54);
  body.set([2, 0, 0, 0, 2, 2]); // Point by point in chunks, arithmetic, version 2.2.
  body.writeUInt32LE(chunkPoints, 12);
  body.fill(0xff, 16, 32);
  body.set([1, 0, 6, 0, RECORD_BYTES, 0, 2, 0], 32); // One item: the basic point, version 2.
  return record;
}

/** `points` are integers, in steps of `scale` from `offset`. */
export function lazFile(points, { scale, offset, chunkPoints }) {
  const record = packingRecord(chunkPoints);
  const header = Buffer.alloc(HEADER_BYTES);
  header.write('LASF');
  header.set([1, 2], 24);
  header.writeUInt16LE(HEADER_BYTES, 94);
  header.writeUInt32LE(HEADER_BYTES + record.length, 96);
  header.writeUInt32LE(1, 100);
  header[104] = 0x80;
  header.writeUInt16LE(RECORD_BYTES, 105);
  header.writeUInt32LE(points.length, 107);
  [scale, scale, scale, ...offset].forEach((value, i) => header.writeDoubleLE(value, 131 + 8 * i));

  const chunks = [];
  for (let i = 0; i < points.length; i += chunkPoints)
    chunks.push(packChunk(points.slice(i, i + chunkPoints)));
  const tablePlace = Buffer.alloc(8);
  const packed = Buffer.concat([header, record, tablePlace, ...chunks]);
  packed.writeBigInt64LE(BigInt(packed.length), HEADER_BYTES + record.length);
  return Buffer.concat([packed, chunkTable(chunks)]);
}
