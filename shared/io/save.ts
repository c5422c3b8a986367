// Writes any stage as a file. The other end is wasm/api/save.cpp.
import type { Engine, Listeners } from '../engine/engine.ts';
import { InputError } from '../engine/failure.ts';
import type { Settings } from '../options.ts';
import { DEFAULT_STAGE, type Stage, STAGE_TABLE, STAGES } from '../stages/table.ts';
import type { UpAxis } from './open.ts';
import { type StepFigures, stepNotes } from './step-figures.ts';

export type SavedStage = Stage | 'points';

interface FormatInfo {
  label: string;
  /** What it is good for. */
  use: string;
  mediaType: string;
  stages: SavedStage[];
  /** The stage that it is best for, if that is not the usual one. */
  defaultStage?: Stage;
  holdsFields?: true;
}

const MESHES: SavedStage[] = STAGES;
const MODELS: SavedStage[] = STAGES.filter((stage) => STAGE_TABLE[stage].isModel);
const ANY: SavedStage[] = ['points', ...MESHES];

/** By extension. */
export const FORMATS: Record<Format, FormatInfo> = {
  stl: { label: 'STL', use: '3D printing', mediaType: 'model/stl', stages: MESHES },
  '3mf': {
    label: '3MF',
    use: '3D printing, with colour and units',
    mediaType: 'model/3mf',
    stages: MESHES,
    holdsFields: true,
  },
  ply: {
    label: 'PLY',
    use: 'Full precision, with every field',
    mediaType: 'application/octet-stream',
    stages: ANY,
    holdsFields: true,
  },
  obj: {
    label: 'OBJ',
    use: 'Modelling, with exact normals',
    mediaType: 'model/obj',
    stages: ANY,
    holdsFields: true,
  },
  glb: {
    label: 'GLB',
    use: 'The web and game engines',
    mediaType: 'model/gltf-binary',
    stages: ANY,
    holdsFields: true,
  },
  'cage.obj': {
    label: 'Cage',
    use: 'The subdivision control mesh, as OBJ',
    mediaType: 'model/obj',
    stages: ['surface'],
  },
  step: {
    label: 'STEP',
    use: 'CAD, as a solid that can be edited',
    mediaType: 'model/step',
    stages: MODELS,
    defaultStage: 'cad',
  },
  json: {
    label: 'Model',
    use: 'The surface or the CAD faces, to open again',
    mediaType: 'application/json',
    stages: MODELS,
    holdsFields: true,
  },
};

export type Format = 'stl' | '3mf' | 'ply' | 'obj' | 'glb' | 'step' | 'cage.obj' | 'json';

export interface SaveRequest {
  format: Format;
  stage: SavedStage;
  settings: Settings;
  /** The scan's upward axis, for a format that has its own. It is z unless this says so. */
  up?: UpAxis | undefined;
  /** Moves the result first: 16 numbers, row by row. */
  motion?: number[] | undefined;
  /** Writes only this one of the bodies, counted from the largest. */
  body?: number | undefined;
  /** For a STEP file's header. The time is the scan's, in ISO 8601. */
  part?: { name: string; time: string };
}

export interface WrittenFile {
  bytes: Uint8Array<ArrayBuffer>;
  /** What the format could not hold, in sentences for the user. */
  notes: string[];
  step?: StepFigures;
}

/** A file's name without its endings. */
export function stemOfFile(name: string): string {
  return name.replace(/(\.\w{1,4})?(\.gz)?$/i, '');
}

export const FORMAT_NAMES = Object.keys(FORMATS) as Format[];

/** The stage that is written in this format, unless the user names one. */
export function defaultStage(format: Format): Stage {
  return FORMATS[format].defaultStage ?? DEFAULT_STAGE;
}

/** The format that a file's name asks for. Throws InputError if it cannot hold the stage. */
export function formatOf(name: string, stage: SavedStage = DEFAULT_STAGE): Format {
  const offered = FORMAT_NAMES.filter((key) => FORMATS[key].stages.includes(stage));
  const spelt = name.toLowerCase().replace(/\.stp$/, '.step');
  // The last, so that .cage.obj wins over .obj.
  const format = offered.findLast((key) => spelt.endsWith(`.${key}`));
  if (format) return format;
  const endings = offered.map((key) => `.${key}`).join(', ');
  throw new InputError(
    `The ${stage} stage cannot be saved as "${name}". End the name in one of ${endings}.`,
  );
}

/** Runs the stage unless the engine has its result. Throws Failure. */
export async function writeResult(
  engine: Engine,
  request: SaveRequest,
  listeners?: Listeners,
): Promise<WrittenFile> {
  const file = engine.call('writeFile', request, listeners);
  if (file.step) return { ...file, notes: stepNotes(file.step, request.settings.unit) };
  if (request.format !== '3mf') return file;
  const { package3mf } = await import('./package-3mf.ts');
  return { ...file, bytes: package3mf(file.bytes) };
}
