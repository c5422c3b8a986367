// Opens scans and models. The other end is wasm/api/open.cpp.
import type { CallName, Calls, Events, FilesRequest, Listeners } from '../engine/calls.ts';
import type { Engine } from '../engine/engine.ts';
import { type Failure, InputError } from '../engine/failure.ts';
import type { Method, Settings, Unit } from '../options.ts';
import type { Frame, Vector } from '../stages.ts';
import { Allowance } from './allowance.ts';
import { isCompanion, neighboursIn } from './folder.ts';
import { fileSource, type Source, unreadable } from './source.ts';
import { unpack } from './unpack.ts';

export type UpAxis = 'y' | 'z';

export interface PointsSummary {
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
  /** The file's own points. For a coarse mesh the engine holds more. */
  input: PointsSummary;
  format: string;
  unit?: Unit;
  /** By the convention of the format. */
  up: UpAxis;
  /** Rows or records that held no point. */
  skipped: number;
  /** What was assumed or skipped, in sentences for the user. */
  notes: string[];
  table?: TablePreview;
  /** What a field's values count from, where single precision could not hold them whole. */
  fieldOrigins?: { name: string; origin: number }[];
}

export interface OpenedModel {
  kind: 'model';
  method: Method | 'cad';
  frame: Frame;
  /** That it was fitted to, in the scan's units. A link of the first version does not say. */
  tolerance?: number;
  unit?: Unit;
}

type FileCall = {
  [Name in CallName]: Calls[Name]['request'] extends FilesRequest ? Name : never;
}[CallName];

/** The files that hold points, each with the others as its neighbours. */
async function scansAmong(files: (File | Source)[], listeners: Listeners) {
  const attempt = <Result>(name: string, work: Promise<Result>) =>
    work.catch((thrown: unknown) => {
      throw unreadable(name, thrown);
    });
  const given: Source[] = [];
  for (const file of files)
    given.push('read' in file ? file : await attempt(file.name, fileSource(file)));
  const names = given.map(({ name }) => name);
  const entries = given.map((source) => ({
    path: source.name,
    size: source.size,
    open: () => source,
  }));
  const beside = neighboursIn(entries, '');

  const job = { allowance: new Allowance(listeners), notes: [] as string[] };
  const sources: Source[] = [];
  for (const source of given.filter(({ name }) => !isCompanion(name, names))) {
    const neighbour = (path: string) => source.neighbour?.(path) ?? beside?.(path);
    sources.push(...(await attempt(source.name, unpack({ ...source, neighbour }, job))));
  }
  return { sources, notes: job.notes };
}

/**
 * Makes a call that reads files, and feeds it their bytes. The notes tell what was chosen or left
 * out on the way. Throws Failure.
 */
export async function callWithFiles<Name extends FileCall>(
  engine: Engine,
  name: Name,
  files: (File | Source)[],
  request: Omit<Calls[Name]['request'], 'files'>,
  listeners: Listeners = {},
): Promise<{ reply: Calls[Name]['reply']; notes: string[] }> {
  if (files.length === 0) throw new InputError('No file was given. Choose a scan to open.');
  const { sources, notes } = await scansAmong(files, listeners);
  const described: FilesRequest['files'] = sources.map(({ name, size, members, translated }) => ({
    name,
    size,
    members,
    ...translated,
  }));

  // Thrown from a listener, it would tear through the engine's stack.
  let failure: Failure | undefined;
  const guarded =
    <Event extends { file: number }>(listener: (event: Event) => void) =>
    (event: Event) => {
      try {
        listener(event);
      } catch (thrown) {
        failure ??= unreadable(sources[event.file].name, thrown);
      }
    };
  const read = guarded(({ file, offset, length, address, doneAddress }: Events['read']) => {
    engine.write(address, sources[file].read(offset, length));
    engine.write(doneAddress, [1]);
  });
  const neighbour = guarded(({ file, path, address }: Events['neighbour']) => {
    const found = sources[file].neighbour?.(path);
    if (found)
      engine.write(
        address,
        new Uint8Array(Float64Array.of(sources.push(found) - 1, found.size).buffer),
      );
  });
  try {
    const whole = { ...request, files: described } as Calls[Name]['request'];
    const reply = engine.call(name, whole, { ...listeners, read, neighbour });
    // The engine has gone on without a texture that could not be read.
    return { reply, notes: failure ? [...notes, failure.message] : notes };
  } catch (thrown) {
    throw failure ?? thrown;
  }
}

/**
 * Makes the files the engine's scan, merged, or one model file its model.
 * Throws Failure, and the engine then keeps what it had.
 */
export async function openFiles(
  engine: Engine,
  files: (File | Source)[],
  { columns }: Partial<Pick<Settings, 'columns'>> = {},
  listeners: Listeners = {},
): Promise<OpenedScan | OpenedModel> {
  const { reply, notes } = await callWithFiles(engine, 'openFiles', files, { columns }, listeners);
  return reply.kind === 'model' ? reply : { ...reply, notes: [...notes, ...reply.notes] };
}
