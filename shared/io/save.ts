// Writes any stage as a file. The other end is wasm/api/save.cpp.
import type { Engine, Listeners } from '../engine/engine.ts';
import { InputError } from '../engine/failure.ts';
import type { Settings } from '../options.ts';
import type { SectionPlane } from '../planes.ts';
import { DEFAULT_STAGE, type Stage, STAGE_TABLE, STAGES } from '../stages/table.ts';
import { describeDrawing } from './drawing.ts';
import { writeDxf } from './dxf.ts';
import type { UpAxis } from './open.ts';
import { type StepFigures, stepNotes } from './step-figures.ts';
import { writeSvg } from './svg.ts';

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
  /** Whether it holds a section, and not the whole result. */
  isDrawing?: true;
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
  dxf: {
    label: 'DXF',
    use: 'A section, for CAD and cutters',
    mediaType: 'image/vnd.dxf',
    stages: MESHES,
    defaultStage: 'cad',
    isDrawing: true,
  },
  svg: {
    label: 'SVG',
    use: 'A section, at full size',
    mediaType: 'image/svg+xml',
    stages: MESHES,
    defaultStage: 'cad',
    isDrawing: true,
  },
};

export type Format =
  'stl' | '3mf' | 'ply' | 'obj' | 'glb' | 'step' | 'cage.obj' | 'json' | 'dxf' | 'svg';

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
  /** For a drawing, in the file's coordinates. It is square to z unless this says so. */
  section?: SectionPlane | undefined;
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

/** A cut applies to meshes, so a design's exact faces cannot have one. */
export function canHold(format: Format, stage: SavedStage, { cut }: Settings): boolean {
  return FORMATS[format].stages.includes(stage) && !(cut && format === 'step' && stage === 'cad');
}

/** The stage that is written in this format, unless the user names one. */
export function defaultStage(format: Format, settings: Settings): Stage {
  const best = FORMATS[format].defaultStage;
  return best && canHold(format, best, settings) ? best : DEFAULT_STAGE;
}

/** Throws InputError if the format could hold the stage, were it not cut. */
export function checkCut(format: Format, stage: SavedStage, settings: Settings): void {
  if (FORMATS[format].stages.includes(stage) && !canHold(format, stage, settings))
    throw new InputError(
      "A design's exact faces cannot be cut. Save the surface as STEP, or leave out the cut (--cut).",
    );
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

function writeDrawing(engine: Engine, request: SaveRequest, listeners?: Listeners): WrittenFile {
  const { format, settings, section = { axis: 2 } } = request;
  const drawing = engine.call('drawSection', { ...request, section }, listeners);
  const notes = [describeDrawing(drawing, section.axis)];
  const text = (format === 'dxf' ? writeDxf : writeSvg)(drawing, settings.toUnit ?? settings.unit);
  return { bytes: new TextEncoder().encode(text), notes };
}

/** Runs the stage unless the engine has its result. Throws Failure. */
export async function writeResult(
  engine: Engine,
  request: SaveRequest,
  listeners?: Listeners,
): Promise<WrittenFile> {
  const { format, stage, settings } = request;
  if (FORMATS[format].isDrawing) return writeDrawing(engine, request, listeners);
  checkCut(format, stage, settings);
  const file = engine.call('writeFile', request, listeners);
  if (file.step) return { ...file, notes: stepNotes(file.step, settings.unit) };
  if (settings.cut && (format === 'json' || format === 'cage.obj'))
    file.notes.push(`A .${format} file holds the whole surface, without its cut.`);
  if (format !== '3mf') return file;
  const { package3mf } = await import('./package-3mf.ts');
  return { ...file, bytes: package3mf(file.bytes) };
}
