// Undoes archives and packing, down to files that the engine reads. Each decoder is loaded only
// when it is needed.
import { InputError } from '../engine/failure.ts';
import type { Allowance } from './allowance.ts';
import { chooseScans, type Entry, extensionOf, neighboursIn, noteOnChoice } from './folder.ts';
import { LAS_HEADER } from './las-header.ts';
import type { Source } from './source.ts';

/** A ZIP of USDZ files that was gzipped is three deep. */
const DEEPEST_NESTING = 3;

export interface Unpacking {
  allowance: Allowance;
  /** Gains a sentence for the user about each choice that was made. */
  notes: string[];
}

function startOf(source: Source): string {
  return String.fromCharCode(...source.read(0, Math.min(source.size, LAS_HEADER.leastBytes)));
}

function isLaz(start: string): boolean {
  return (
    start.length === LAS_HEADER.leastBytes &&
    start.startsWith(LAS_HEADER.signature) &&
    (start.charCodeAt(LAS_HEADER.format) & LAS_HEADER.packedBits) !== 0
  );
}

async function unzip(archive: Source, job: Unpacking, depth: number): Promise<Source[]> {
  const entries = (await import('./zip.ts')).listZip(archive, job.allowance);
  const members = entries.map(({ path }) => path);
  const extensions = members.map(extensionOf);
  const open = (entry: Entry) => ({
    ...entry.open(),
    neighbour: neighboursIn(entries, entry.path),
  });

  // 3MF and NPZ are archives that the engine reads as one file.
  const isNpz =
    extensionOf(archive.name) !== 'zip' && extensions.every((ending) => ending === 'npy');
  if (extensions.includes('model') || (isNpz && entries.length > 0))
    return [{ ...archive, members, neighbour: neighboursIn(entries, '') }];
  // USDZ starts with its root layer.
  if (/^usd[ac]?$/.test(extensions[0]) && extensionOf(archive.name) !== 'zip')
    return unpack({ ...open(entries[0]), name: archive.name, members }, job, depth);

  const { chosen, passed } = chooseScans(entries);
  if (chosen.length === 0) {
    const content = members.includes('xl/workbook.xml')
      ? 'It is a workbook. Save the sheet as CSV.'
      : 'The archive holds no scan. Export the points as PLY, E57, LAS, CSV or XYZ.';
    throw new InputError(`${archive.name}: ${content}`);
  }
  const note = noteOnChoice(archive.name, chosen, passed);
  if (note) job.notes.push(note);
  const sources: Source[] = [];
  for (const entry of chosen) sources.push(...(await unpack(open(entry), job, depth)));
  return sources;
}

/** Throws InputError. */
export async function unpack(source: Source, job: Unpacking, depth = 0): Promise<Source[]> {
  const start = startOf(source);
  if (isLaz(start)) return [await (await import('./laz.ts')).unpackLaz(source)];
  if (/^(PXR-USDC|#usda )/.test(start)) return [(await import('./usd.ts')).translateUsd(source)];
  const [isGzip, isZip] = [start.startsWith('\x1f\x8b'), start.startsWith('PK\x03\x04')];
  if (!isGzip && !isZip) return [source];
  if (depth === DEEPEST_NESTING)
    throw new InputError(
      `${source.name}: Archives are nested more than ${DEEPEST_NESTING} deep. Unpack the scan first.`,
    );
  if (isZip) return unzip(source, job, depth + 1);
  return unpack((await import('./gzip.ts')).gunzip(source, job.allowance), job, depth + 1);
}
