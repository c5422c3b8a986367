// The contract with wasm/api: each call's request and reply, and the events during a call.
// The build compares its names with the engine's, and tests/engine/contract.test.js its replies.
import type { Body } from '../bodies.ts';
import type { Drawing } from '../io/drawing.ts';
import type { OpenedModel, OpenedScan, PointsSummary, TablePreview } from '../io/open.ts';
import type { SaveRequest, WrittenFile } from '../io/save.ts';
import type { Settings } from '../options.ts';
import type { Preparation, Prepared } from '../prepare.ts';
import type { Comparison } from '../reference.ts';
import type { ScannerOptions } from '../samples.ts';
import type {
  Cleaning,
  Deviation,
  Frame,
  Shape,
  StageFigures,
  StageRequest,
  Vector,
} from '../stages.ts';
import type { ModelRecord, RoundingFigures } from '../stages/records.ts';
import type { Stage } from '../stages/table.ts';
import type { Field, MeshGeometry, Preview } from '../stages/views.ts';

type Nothing = Record<string, never>;

interface Call<Request, Reply = null> {
  request: Request;
  reply: Reply;
}

/** Asks for geometry in single precision, in this frame. */
interface InView {
  view: Frame;
}

/** The engine asks for their bytes with `read` events. */
export interface FilesRequest {
  files: { name: string; size: number; members?: string[]; format?: string; yUp?: boolean }[];
}

export interface Calls {
  setThreads: Call<{ threads: number }, { interruptAddress: number }>;
  /** The names of its calls, and of the settings that it reads. */
  describeApi: Call<Nothing, { calls: string[]; settings: string[] }>;
  /** Unlike the size of the memory, this falls again when something is freed. */
  allocatedBytes: Call<Nothing, number>;

  // These replace the scan, and every result with it.
  openFiles: Call<FilesRequest & { columns?: string }, OpenedScan | OpenedModel>;
  openRecord: Call<{ record: ModelRecord }>;
  scanSample: Call<ScannerOptions>;
  removePoints: Call<{ indices: Int32Array }>;
  /** What is not asked for is only looked for. */
  prepareScan: Call<Preparation, Prepared>;
  scaleScan: Call<{ factor: number }>;

  describeScan: Call<Nothing, PointsSummary>;
  cleanScan: Call<{ settings: Settings }, Cleaning>;
  /** For each point, in the scan's units. NaN if it was set aside. */
  pointNoise: Call<{ settings: Settings }, { noise: Float32Array }>;
  /** With the mesh in the files. A `view` asks for that back, as it then lies. */
  compareScan: Call<
    FilesRequest & Partial<InView> & { settings: Settings; align: boolean },
    Comparison
  >;

  // These run their stage and those before it, unless the engine has the results.
  /** With a `view`, a fit that improves step by step sends `preview` events. */
  runStage: Call<StageRequest & Partial<InView>, StageFigures[Stage]>;
  measureShape: Call<StageRequest, Shape>;
  /** `eachPoint` asks for the `distances`. */
  measureDeviation: Call<
    StageRequest & { eachPoint?: boolean },
    Deviation & { distances?: Float32Array }
  >;
  measureBodies: Call<StageRequest, Body[]>;
  standingMotion: Call<StageRequest & { down?: Vector }, number[]>;
  normalAt: Call<StageRequest & { place: Vector }, Vector>;
  writeFile: Call<SaveRequest, WrittenFile>;
  drawSection: Call<SaveRequest & Required<Pick<SaveRequest, 'section'>>, Drawing>;
  /** `colourTolerance` asks for the colour too, fitted within that share of its range. */
  recordModel: Call<
    StageRequest & { colourTolerance?: number },
    Required<Omit<ModelRecord, 'unit'>>
  >;
  tryRecord: Call<{ settings: Settings; record: ModelRecord }, RoundingFigures>;

  /** A frame round the bulk of the points. */
  frameView: Call<Nothing, Frame>;
  /** Which way was up when the scan was taken, if its points tell. */
  findUp: Call<Nothing, { up?: Vector }>;
  viewPoints: Call<InView, { positions: Float32Array; fields: Field[] }>;
  /** For each view of the scan, the index after its last point. */
  viewEnds: Call<Nothing, number[]>;
  /** Only the surface has fields, unless `withFields` says otherwise. */
  viewMesh: Call<StageRequest & InView, MeshGeometry & { fields: Field[] }>;
  viewRoughSolid: Call<InView, MeshGeometry>;
}

export type CallName = keyof Calls;

export interface Progress {
  step: string;
  /** The share of the stage that is done, from 0 to 1. */
  fraction: number;
}

export interface Events {
  progress: Progress;
  preview: Preview;
  /** Comes before the refusal of a table that might be read with other columns. */
  refusedTable: TablePreview;
  /** The listener copies the bytes to `address`, and then a 1 to `doneAddress`. */
  read: { file: number; offset: number; length: number; address: number; doneAddress: number };
  /** The listener puts two doubles at `address`: the neighbour's index among the files, and its size. */
  neighbour: { file: number; path: string; address: number };
}

export type Listeners = { [Name in keyof Events]?: (payload: Events[Name]) => void };
