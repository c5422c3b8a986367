// Surfaces and fields as named arrays. The other end is wasm/api/records.cpp.
import type { Unit } from '../lengths.ts';
import type { Frame } from '../stages.ts';
import type { Method } from './table.ts';

/** All that defines a surface, a design or a field. */
export interface ArrayRecord {
  reals: Record<string, Float64Array>;
  integers: Record<string, Int32Array>;
}

export interface FieldRecord extends ArrayRecord {
  name: string;
}

/** A surface or a design, with what places it in the world. */
export interface ModelRecord extends ArrayRecord {
  method: Method | 'cad';
  frame: Frame;
  unit?: Unit;
  /** That it was fitted to, in diameters. */
  tolerance?: number;
  fields?: FieldRecord[];
}

/** How the surface of a rounded record differs from the exact one, in diameters. */
export interface RoundingFigures {
  sameTopology: boolean;
  /** As a root mean square. */
  shift: number;
  /** Of the farthest point, if there is a scan. */
  deviation?: number;
}
