// The report of `alphasolid reconstruct --report`. Lengths are in the scan's units.
import type { Body } from './bodies.ts';
import type { Input } from './io/open.ts';
import type { StepFigures } from './io/step-figures.ts';
import type { Unit } from './options.ts';
import type { ViewFigures } from './prepare.ts';
import type { Cleaning, Deviation, Shape, StageFigures } from './stages.ts';

export interface Report extends Partial<StageFigures> {
  /** As `alphasolid info` prints it. A model has none, nor `scan` or `deviation`. */
  input?: Input;
  unit?: Unit;
  scan?: Omit<Cleaning, 'strays' | 'seconds'> & { setAside: number };
  /** Of the mesh that was written. */
  shape: Shape;
  bodies: Body[];
  /** Only if they were aligned. */
  views?: ViewFigures[];
  /** `transform` takes the scan's coordinates to those of the files, row by row. */
  output: { files: string[]; unit?: Unit; transform: number[] };
  deviation?: Deviation;
  /** Only if STEP was written. */
  step?: StepFigures;
  seconds: Record<string, number>;
  threads: number;
  /** The most that the process held at once. */
  peakMemoryBytes: number;
  notes: string[];
  warnings: string[];
}
