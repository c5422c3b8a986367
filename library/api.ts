// The library's public types. docs/library.md explains them.
import type { UpAxis } from '../shared/io/open.ts';
import type { PointArrays } from '../shared/io/point-arrays.ts';
import type { Format, WrittenFile } from '../shared/io/save.ts';
import type { Length } from '../shared/lengths.ts';
import type { OptionName, OptionValues } from '../shared/options.ts';
import type { Cut } from '../shared/planes.ts';
import type { ReferenceFigures } from '../shared/reference.ts';
import type { ResultReport as Report } from '../shared/report.ts';
import type { Stage } from '../shared/stages/table.ts';
import type { Step } from './session.ts';

export { Failure, type FailureKind } from '../shared/engine/failure.ts';
export type { Format, PointArrays, ReferenceFigures, Report, Stage, Step, WrittenFile };

/** Only Node reads a path, which is a string or a `file:` URL. */
export type ScanFile = File | { name: string; bytes: Uint8Array } | string | URL;

/** Several files are one scan. A model file is converted, and not fitted again. */
export type ScanInput = PointArrays | ScanFile | readonly ScanFile[];

/** A length is a number in the scan's units, or text such as `'0.5%'` and `'0.2mm'`. */
type Spelt<Value> = Value extends Length
  ? number | string
  : Value extends Cut
    ? string
    : Readonly<Value>;

/** The command line's options, in camel case. */
export type Options = {
  [Name in Exclude<OptionName, 'fieldTolerance'>]?: Spelt<OptionValues[Name]>;
} & {
  fieldTolerance?: `${number}%`;
  stage?: Stage;
  up?: UpAxis;
  threads?: number;
  /** Ends the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
};

export interface Progress {
  step: Step;
  /** What is being done, in words for the user. */
  text: string;
  /** The share of the step that is done, from 0 to 1. */
  fraction: number;
}

/** Where the result's files have it. The arrays are the caller's: no file depends on them. */
export interface Mesh {
  readonly positions: Float64Array;
  /** Three for each triangle, anticlockwise from outside. */
  readonly indices: Uint32Array;
  /** Of the smooth surface, for each corner of each triangle. A faceted stage has none. */
  readonly normals: Float32Array | undefined;
  /** Two for each sharp edge. */
  readonly sharpEdges: Uint32Array;
  /** Red, green and blue for each vertex. */
  readonly colours: Uint8Array | undefined;
  /** One value for each vertex. */
  readonly fields: Readonly<Record<string, Float32Array>>;
}

export interface WriteOptions {
  /** Only this one of `report.bodies`. */
  body?: number;
  /** For `dxf` and `svg`: a plane in the file's coordinates, such as `'z=5'`. */
  section?: string;
}

export interface CompareOptions {
  /** How far a point may lie from the reference. By default, the result's own. */
  tolerance?: number | string;
  /** Takes the two as they lie, in place of aligning them. */
  inPlace?: boolean;
}

export interface Compared extends ReferenceFigures {
  /** For each point of the scan, positive outside the reference. NaN for one that was set aside. */
  distances: Float32Array;
}

export interface Reconstruction {
  readonly stage: Stage;
  readonly mesh: Mesh;
  readonly report: Report;
  /** The file's bytes. */
  write(format: Format, options?: WriteOptions): Promise<Uint8Array<ArrayBuffer>>;
  /** The same, with what the format could not hold, and a STEP file's own figures. */
  writeWithNotes(format: Format, options?: WriteOptions): Promise<WrittenFile>;
  /** Measures the scan's points against a reference mesh. */
  compare(reference: ScanFile, options?: CompareOptions): Promise<Compared>;
  /** Frees the engine, once the files that were asked for are written. The mesh and the report stay. */
  close(): void;
}

/** Rejects with a Failure, whose message is for the user. */
export type Reconstruct = (input: ScanInput, options?: Options) => Promise<Reconstruction>;
