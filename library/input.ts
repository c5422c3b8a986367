// What a scan is made from: all that a new engine needs to hold the same points again.
import type { PointArrays } from '../shared/io/point-arrays.ts';
import { stemOfFile } from '../shared/io/save.ts';
import { unreadable } from '../shared/io/source.ts';
import type { Settings } from '../shared/options.ts';
import {
  AS_READ,
  changesScan,
  type Picks,
  type Preparation,
  preparationOf,
  samePreparation,
} from '../shared/prepare.ts';
import type { ScannerOptions } from '../shared/samples.ts';

interface Named {
  name: string;
  lastModified?: number;
}

/** Only Node reads a path. */
export type GivenFile = File | (Named & { bytes: Uint8Array }) | (Named & { path: string });

export type Source =
  | {
      kind: 'files';
      files: GivenFile[];
      /** That the file was fetched from. */
      address?: string;
      /** That the files were chosen from, with a sentence on what was left there. */
      folder?: { name: string; note?: string };
    }
  | { kind: 'arrays'; arrays: PointArrays }
  | { kind: 'sample'; name: string; scanner: ScannerOptions }
  | { kind: 'link'; packed: string; name?: string };

export interface Input {
  source: Source;
  columns: string | undefined;
  /** Each holds indices into the points that those before it left. */
  removals: Int32Array[];
  /** These follow the removals, in this order. */
  preparation: Preparation;
  laterRemovals: Int32Array[];
  scale: number;
}

/** What the user did to the points by hand. */
export interface Edits {
  removals?: Int32Array[];
  laterRemovals?: Int32Array[];
  picks?: Picks[];
}

export function asRead(source: Source, columns: string | undefined): Input {
  return { source, columns, removals: [], preparation: AS_READ, laterRemovals: [], scale: 1 };
}

export function inputOf(source: Source, settings: Settings, edits: Edits = {}): Input {
  const { removals = [], laterRemovals = [], picks } = edits;
  const { columns, scale } = settings;
  const preparation = preparationOf(settings, picks);
  return { source, columns, removals, preparation, laterRemovals, scale };
}

/** Whether the engine can get from one to the other without reading the files again. */
export function leadsTo(from: Input, to: Input): boolean {
  const starts = (list: Int32Array[], longer: Int32Array[]) =>
    list.every((item, i) => item === longer[i]);
  if (
    from.source !== to.source ||
    from.columns !== to.columns ||
    !starts(from.removals, to.removals)
  )
    return false;
  // Scaling twice rounds otherwise than scaling once, and the same input must give the same bytes.
  if (from.scale !== 1 && from.scale !== to.scale) return false;
  if (!changesScan(from.preparation)) return from.scale === 1 || !changesScan(to.preparation);
  return (
    from.removals.length === to.removals.length &&
    samePreparation(from.preparation, to.preparation) &&
    starts(from.laterRemovals, to.laterRemovals)
  );
}

export function nameOf(source: Source): string {
  if (source.kind === 'arrays') return 'scan';
  if (source.kind !== 'files') return source.name ?? 'shared model';
  const [first, ...others] = source.files;
  if (source.folder) return source.folder.name;
  return others.length > 0 ? `${first.name} and ${others.length} more` : first.name;
}

/** For naming what is saved. */
export function stemOf(source: Source): string {
  const isFile = source.kind === 'files' && !source.folder;
  return isFile ? stemOfFile(source.files[0].name) : nameOf(source);
}

export async function loadedFile(file: File): Promise<GivenFile> {
  const { name, lastModified } = file;
  const content = await file.arrayBuffer().catch((thrown: unknown) => {
    throw unreadable(name, thrown);
  });
  return { name, lastModified, bytes: new Uint8Array(content) };
}
