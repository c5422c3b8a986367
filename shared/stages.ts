// The stages and their figures, all in the scan's units. The other end is wasm/api/stages.cpp.
import type { DesignFigures } from './design.ts';
import type { Engine, Listeners } from './engine/engine.ts';
import type { Method, Settings, Stage } from './options.ts';

export type Vector = [x: number, y: number, z: number];

export interface Cleaning {
  diameter: number;
  spacing: number;
  /** Where the scan is at its best, and where it is at its worst. */
  noise: number;
  mostNoise: number;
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
  /** Asks a fit that improves step by step for `preview` events, in this frame. */
  view?: Frame;
  /** False saves fitting the scan's fields, for a format that cannot hold them. */
  withFields?: boolean;
}

/** The stages that lead to `last`, and `last` itself. */
export function stagesUpTo(last: Stage, method: Method): Stage[] {
  if (last === 'solid') return ['solid'];
  if (last === 'cad') return ['solid', 'cad'];
  if (last === 'reduced') return ['solid', 'reduced'];
  return method === 'implicit' ? ['solid', 'surface'] : ['solid', 'reduced', 'surface'];
}

export function removePoints(engine: Engine, indices: Int32Array): void {
  engine.call('removePoints', { indices });
}

export function cleanScan(engine: Engine, settings: Settings, listeners?: Listeners): Cleaning {
  return engine.call('cleanScan', { settings }, listeners);
}

/** The noise at each point, in the scan's units. NaN if it was set aside. */
export function pointNoise(engine: Engine, settings: Settings): Float32Array {
  return engine.call<{ noise: Float32Array }>('pointNoise', { settings }).noise;
}

/** Runs a stage and those before it, unless the engine has their results for these settings. */
export function runStage<Name extends Stage>(
  engine: Engine,
  request: StageRequest<Name>,
  listeners?: Listeners,
): StageFigures[Name] {
  return engine.call('runStage', request, listeners);
}

export function measureShape(engine: Engine, request: StageRequest): Shape {
  return engine.call('measureShape', request);
}

export function measureDeviation(
  engine: Engine,
  request: StageRequest,
  listeners?: Listeners,
): Deviation {
  return engine.call('measureDeviation', request, listeners);
}

/** Adds each point's signed distance: positive outside, and NaN if it was set aside. */
export function mapDeviation(
  engine: Engine,
  request: StageRequest,
  listeners?: Listeners,
): Deviation & { distances: Float32Array } {
  return engine.call('measureDeviation', { ...request, eachPoint: true }, listeners);
}

/** The solid passes through the points instead, and a fit of a given size has no bound. */
export function keepsTolerance({ stage, settings }: StageRequest): boolean {
  const sized = settings.method === 'subdivision' && settings.vertices !== undefined;
  return stage === 'reduced' || stage === 'cad' || (stage === 'surface' && !sized);
}
