// A result's figures as plain data. Lengths are in the scan's units.
import type { Body } from './bodies.ts';
import type { PointsSummary } from './io/open.ts';
import type { StepFigures } from './io/step-figures.ts';
import type { Unit } from './lengths.ts';
import type { ViewFigures } from './prepare.ts';
import type { Cleaning, Deviation, Shape, StageFigures } from './stages.ts';

export interface ResultReport extends Partial<StageFigures> {
  /** As `alphasolid info` prints it. A model has none, nor `scan` or `deviation`. */
  input?: PointsSummary;
  unit?: Unit;
  scan?: Omit<Cleaning, 'strays' | 'seconds'> & { setAside: number };
  shape: Shape;
  bodies: Body[];
  /** Only if they were aligned. */
  views?: ViewFigures[];
  /** `transform` takes the scan's coordinates to those of the mesh and its files, row by row. */
  output: { unit?: Unit; transform: number[] };
  deviation?: Deviation;
  /** That each step took. */
  seconds: Record<string, number>;
  threads: number;
  notes: string[];
  warnings: string[];
}

/** What `--report` writes. */
export interface Report extends ResultReport {
  output: ResultReport['output'] & { files: string[] };
  /** Only if STEP was written. */
  step?: StepFigures;
  /** The most that the process held at once. */
  peakMemoryBytes: number;
}
