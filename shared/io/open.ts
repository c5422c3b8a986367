// Opens scans and models. The other end is wasm/api/open.cpp.
import type { Engine, Listeners } from '../engine/engine.ts';
import { Failure, InputError } from '../engine/failure.ts';
import type { Method, Settings, Unit } from '../options.ts';
import type { Vector } from '../stages.ts';
import { LAS_HEADER } from './las-header.ts';
import { fileSource, type Source } from './source.ts';

/** For a file picker. A file with any other ending is read too, going by its content. */
export const SCAN_EXTENSIONS =
  'ply pcd las laz e57 ptx pts obj off stl xyz csv tsv txt asc gz json'.split(' ');

export interface Input {
  points: number;
  min: Vector;
  max: Vector;
  fields: string[];
}

/** The start of a text table. Its roles, joined by commas, are a value of the `columns` option. */
export interface TablePreview {
  /** Empty if the table has no header. */
  names: string[];
  /** x, y, z, nx, ny, nz, red, green, blue, a field's name, or "-" for a column left out. */
  roles: string[];
  rows: string[][];
}

export interface OpenedScan {
  kind: 'scan';
  /** The file's own points. For a coarse mesh the engine holds more: see `describeScan`. */
  input: Input;
  format: string;
  unit?: Unit;
  /** Rows or records that held no point. */
  skipped: number;
  /** What was assumed or skipped, in sentences for the user. */
  notes: string[];
  table?: TablePreview;
}

export interface OpenedModel {
  kind: 'model';
  method: Method;
  frame: { origin: Vector; diameter: number };
  /** That it was fitted to, in the scan's units. */
  tolerance: number;
  unit?: Unit;
}

interface ReadEvent {
  file: number;
  offset: number;
  length: number;
  address: number;
  doneAddress: number;
}

/** Undoes gzip and LAZ packing. Their decoders are loaded only when they are needed. */
async function unpack(file: File | Source, listeners: Listeners): Promise<Source> {
  let source = 'read' in file ? file : await fileSource(file);
  const start = () => source.read(0, Math.min(source.size, LAS_HEADER.leastBytes));
  if (String.fromCharCode(...start()).startsWith('\x1f\x8b')) {
    const { gunzip } = await import('./gzip.ts');
    source = gunzip(source, (fraction) => listeners.progress?.({ step: 'Unpacking', fraction }));
  }
  const header = start();
  const isLaz =
    header.length === LAS_HEADER.leastBytes &&
    String.fromCharCode(...header).startsWith(LAS_HEADER.signature) &&
    (header[LAS_HEADER.format] & LAS_HEADER.packedBits) !== 0;
  return isLaz ? (await import('./laz.ts')).unpackLaz(source) : source;
}

function unreadable(name: string, thrown: unknown): Failure {
  if (thrown instanceof Failure) return thrown;
  const cause = thrown instanceof Error ? thrown.message : String(thrown);
  return new InputError(
    `${name}: The file cannot be read (${cause}). Check it, and open it again.`,
  );
}

/**
 * Makes the files the engine's scan, merged, or one model file its model.
 * Throws Failure, and the engine then keeps what it had. If other columns might mend that, the
 * listener `refusedTable` first gets a TablePreview.
 */
export async function openFiles(
  engine: Engine,
  files: (File | Source)[],
  { columns }: Partial<Pick<Settings, 'columns'>> = {},
  listeners: Listeners = {},
): Promise<OpenedScan | OpenedModel> {
  if (files.length === 0) throw new InputError('No file was given. Choose a scan to open.');
  const sources: Source[] = [];
  for (const file of files) {
    try {
      sources.push(await unpack(file, listeners));
    } catch (thrown) {
      throw unreadable(file.name, thrown);
    }
  }

  // Thrown from the listener, it would tear through the engine's stack.
  let readFailure: Failure | undefined;
  const read = ({ file, offset, length, address, doneAddress }: ReadEvent) => {
    try {
      engine.write(address, sources[file].read(offset, length));
      engine.write(doneAddress, [1]);
    } catch (thrown) {
      readFailure = unreadable(sources[file].name, thrown);
    }
  };
  const request = { files: sources.map(({ name, size }) => ({ name, size })), columns };
  try {
    return engine.call<OpenedScan | OpenedModel>('openFiles', request, { ...listeners, read });
  } catch (thrown) {
    throw readFailure ?? thrown;
  }
}

/** The points that the engine holds now. */
export function describeScan(engine: Engine): Input {
  return engine.call('describeScan');
}
