// The stages' figures, all in the scan's units. The other end is wasm/api/stages.cpp.
import type { DesignFigures } from './design.ts';
import type { Settings } from './options.ts';
import type { Method, Stage } from './stages/table.ts';

export { keepsTolerance } from './stages/table.ts';

export type Vector = [x: number, y: number, z: number];

export interface Cleaning {
  diameter: number;
  spacing: number;
  /** Where the scan is at its best, and where it is at its worst. */
  noise: number;
  mostNoise: number;
  /** The tolerance that `finest` comes to. */
  finest: number;
  /** How the points stand for their surface. */
  sampling: 'surface' | 'sections' | 'voxels';
  /** Where the whole scan was seen from, if from one place. */
  seenFrom?: 'above' | Vector;
  /** The indices of the points that were set aside. */
  strays: Int32Array;
  seconds: number;
}

interface MeshFigures {
  vertices: number;
  triangles: number;
  sharpEdges: number;
  seconds: number;
  threadsUsed: number;
}

/** How well a field was fitted, in its own units. */
export interface FieldFigures {
  name: string;
  low: number;
  high: number;
  tolerance: number;
  noise: number;
  max: number;
  rms: number;
  /** The number of points that `max` and `rms` are over. */
  checked: number;
  coefficients: number;
}

export interface StageFigures {
  solid: MeshFigures & {
    alpha: number;
    /** The share of the area that spans regions with no points. */
    filledShare: number;
    /** How many of those regions were closed by a plane. */
    flatBases: number;
    /** Where a tunnel or a bridge that only noise had made was cut. */
    cutHandles: Vector[];
    /** Places where the points are too sparse to be sure of the shape. */
    doubtful: Vector[];
  };
  reduced: MeshFigures;
  surface: MeshFigures & {
    method: Method;
    patches: number;
    controlVertices?: number;
    cells?: number;
    /** Implicit: the rounds of the C0 fit, which the engine's `lesson refinement` shows. */
    refinementSteps?: number;
    /** Why the fit ended before its goal. */
    limit?: string;
    /** Where the fit could not stay smooth and sound, and took a crease or a flat face instead. */
    forcedCreases: Vector[];
    flattenedFaces: Vector[];
    fields: FieldFigures[];
  };
  cad: MeshFigures & DesignFigures;
}

export interface Flaw {
  count: number;
  /** One of them. */
  place?: Vector;
}

export interface Shape {
  watertight: boolean;
  bodies: number;
  cavities: number;
  openings: number;
  /** The middle of the longest rim. */
  largestOpening?: Vector;
  genus: number;
  size: Vector;
  area: number;
  /** Only if it is watertight. */
  volume?: number;
  /** Triangles that cross another. */
  crossings: Flaw;
  /** Edges at which the surface turns back on itself, away from any crease that it should have. */
  folds: Flaw;
}

/** From the points that were not set aside to the mesh. */
export interface Deviation {
  max: number;
  rms: number;
  /** The point that lies farthest. */
  worst: Vector;
  tolerance: number;
  /** What the fit was given: more than the tolerance, if that is lost in the noise. */
  aimed: number;
  /** The tolerance, widened as far as the noise of any point that keeps it made necessary. */
  promised: number;
  checked: number;
  /** How many points keep the tolerance only as their own noise widens it. */
  widened: number;
  /** How many points lie farther than their own widened tolerance. */
  outside: number;
  /** The other way round: vertices of the result that stray from the surface that the points show. */
  strayed: Flaw;
}

/** Coordinates that are moved by `origin` and divided by `diameter`. */
export interface Frame {
  origin: Vector;
  diameter: number;
}

export interface StageRequest<Name extends Stage = Stage> {
  stage: Name;
  settings: Settings;
  /** False saves fitting the scan's fields, for a format that cannot hold them. */
  withFields?: boolean;
}
