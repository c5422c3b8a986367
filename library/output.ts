// Places a result and writes it.
import { InputError } from '../shared/engine/failure.ts';
import type { UpAxis } from '../shared/io/open.ts';
import { type Format, FORMATS, type SavedStage, type WrittenFile } from '../shared/io/save.ts';
import { inScanUnits, type Unit } from '../shared/lengths.ts';
import type { Settings } from '../shared/options.ts';
import type { SectionPlane } from '../shared/planes.ts';
import { type Source, stemOf } from './input.ts';
import { requestOf, type Result, type Scan } from './pipeline.ts';
import type { Turn } from './session.ts';

const IDENTITY = Array.from({ length: 16 }, (_, i) => Number(i % 5 === 0));

/** The settings that change no result, but only where it lies in a file. */
export type OutputSettings = Pick<Settings, 'unit' | 'toUnit' | 'orient' | 'down'>;

export interface Placement {
  /** The scan's, and the file's if that is another. */
  unit: Unit | undefined;
  toUnit: Unit | undefined;
  /** Onto the result's own axes, if that was asked for: 16 numbers, row by row. */
  motion: number[] | undefined;
}

export async function placementOf(
  turn: Turn,
  result: Result,
  { unit = result.scan.unit, toUnit, orient, down }: OutputSettings = result.settings,
): Promise<Placement> {
  if (!orient && !down) return { unit, toUnit, motion: undefined };
  await turn.use(result.scan.input);
  const base = down ?? result.scan.prepared?.down;
  return { unit, toUnit, motion: await turn.ask('standingMotion', requestOf(result), base) };
}

/** From the scan's coordinates to the file's, row by row. Throws InputError. */
export function transformOf({ unit, toUnit, motion = IDENTITY }: Placement): number[] {
  const scale = 1 / inScanUnits(toUnit, unit);
  return motion.map((x, i) => (i < 12 ? scale * x : x));
}

/** Whether each body can have a file of its own in this format. */
export function canSplit(format: Format): boolean {
  return FORMATS[format].stages.includes('solid') && !FORMATS[format].isDrawing;
}

/** A file has the time at which it was last changed. Any other source is made now. */
function partOf(source: Source) {
  const changed = source.kind === 'files' ? source.files[0].lastModified : undefined;
  return { name: stemOf(source), time: new Date(changed ?? Date.now()).toISOString() };
}

export interface FileRequest {
  format: Format;
  /** Only this one of the bodies, counted from the largest. */
  body?: number | undefined;
  /** The scan's upward axis, if it is not the one that its format has. */
  up?: UpAxis | undefined;
  section?: SectionPlane | undefined;
}

/** What is written is a result, or a scan's points. Throws Failure. */
export async function writeFile(
  turn: Turn,
  { scan, stage, settings }: { scan: Scan; stage: SavedStage; settings: Settings },
  { format, body, section, up = scan.info?.up }: FileRequest,
  { unit, toUnit, motion }: Placement,
): Promise<WrittenFile> {
  if (body !== undefined && !canSplit(format))
    throw new InputError(`A .${format} file holds all the bodies.`);
  await turn.use(scan.input);
  const part = partOf(scan.input.source);
  const request = {
    stage,
    settings: { ...settings, unit, toUnit },
    format,
    body,
    section,
    up,
    motion,
    part,
  };
  return turn.ask('write', request);
}
