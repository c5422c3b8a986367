// What the page can ask of the engine.
import { type Body, measureBodies, normalAt, standingMotion } from '../../shared/bodies.ts';
import type { Engine, Listeners } from '../../shared/engine/engine.ts';
import { type OpenedScan, openFiles } from '../../shared/io/open.ts';
import { type SaveRequest, writeResult, type WrittenFile } from '../../shared/io/save.ts';
import { chunkedSource, fileSource } from '../../shared/io/source.ts';
import {
  type Limits,
  openSharedModel,
  shareDesign,
  shareModel,
} from '../../shared/link/share-model.ts';
import type { Settings, Stage, Unit } from '../../shared/options.ts';
import {
  AS_READ,
  type Preparation,
  type Prepared,
  prepareScan,
  scaleScan,
} from '../../shared/prepare.ts';
import { scanSample } from '../../shared/samples.ts';
import {
  type Cleaning,
  cleanScan,
  type Deviation,
  type Frame,
  mapDeviation,
  measureShape,
  pointNoise,
  removePoints,
  runStage,
  type Shape,
  type StageFigures,
  type StageRequest,
  type Vector,
} from '../../shared/stages.ts';
import { SAMPLES } from '../samples.ts';
import type { Source } from '../state/state.ts';
import { type Lesson, type LessonRequest, viewLesson } from './lessons.ts';
import {
  frameView,
  type MeshGeometry,
  type MeshView,
  type PointsView,
  viewMesh,
  viewPoints,
  viewRoughSolid,
} from './views.ts';

export interface Opened {
  view: Frame;
  /** Whether the engine has memory that threads can share. */
  threaded: boolean;
  unit?: Unit;
  /** Only where the format has y up. */
  up?: 'y';
  /** Missing for a model. */
  info?: Pick<OpenedScan, 'format' | 'notes' | 'table'>;
  /** That a model file was fitted to, in the scan's units. */
  tolerance?: number;
  /** Whether it is a model of the CAD stage. */
  isDesign?: boolean;
}

export interface StageResult<Name extends Stage = Stage> extends StageRequest<Name> {
  figures: StageFigures[Name];
  shape: Shape;
  bodies: Body[];
  mesh: MeshView;
  /** What the engine's memory had grown to by then. */
  memoryBytes: number;
  /** Missing for a model. */
  deviation?: Deviation & { distances: Float32Array };
}

export interface CleanResult extends Cleaning {
  /** For each point. */
  noises: Float32Array;
}

export class Service {
  private opened: Opened = { view: { origin: [0, 0, 0], diameter: 1 }, threaded: false };
  private prepared: Prepared | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly listeners: Listeners,
  ) {}

  /** WebKit lets no worker of a page from file:// read a file. The page then sends the `contents`. */
  async canRead(file: File): Promise<boolean> {
    try {
      (await fileSource(file)).read(0, Math.min(file.size, 1));
      return true;
    } catch {
      return false;
    }
  }

  async open(
    source: Source,
    columns: string | undefined,
    contents?: ArrayBuffer[],
  ): Promise<Opened> {
    const read = await this.read(source, columns, contents);
    this.opened = { ...read, view: frameView(this.engine), threaded: !!this.engine.interrupt };
    this.prepared = undefined;
    return this.opened;
  }

  removePoints(indices: Int32Array): void {
    removePoints(this.engine, indices);
  }

  prepare(preparation: Preparation): void {
    this.prepared = prepareScan(this.engine, preparation, this.listeners);
    this.opened.view = frameView(this.engine);
  }

  /** The view frame is scaled too, so nothing moves on the screen. */
  scale(factor: number): void {
    const { origin, diameter } = this.opened.view;
    scaleScan(this.engine, factor);
    this.opened.view = {
      origin: origin.map((x) => factor * x) as Vector,
      diameter: factor * diameter,
    };
  }

  /** As it is now. */
  scan(): { view: Frame; points: PointsView; prepared: Prepared } {
    const { view } = this.opened;
    // A copy, since a reply's arrays are moved to the page.
    const prepared =
      structuredClone(this.prepared) ?? prepareScan(this.engine, AS_READ, this.listeners);
    return { view, points: viewPoints(this.engine, view), prepared };
  }

  standingMotion(request: StageRequest, down: Vector | undefined): number[] {
    return standingMotion(this.engine, request, down);
  }

  normalAt(request: StageRequest, place: Vector): Vector {
    return normalAt(this.engine, request, place);
  }

  roughSolid(): MeshGeometry {
    return viewRoughSolid(this.engine, this.opened.view);
  }

  clean(settings: Settings): CleanResult {
    const cleaning = cleanScan(this.engine, settings, this.listeners);
    return { ...cleaning, noises: pointNoise(this.engine, settings) };
  }

  stage<Name extends Stage>(request: StageRequest<Name>): StageResult<Name> {
    const { engine, listeners } = this;
    const { view, info } = this.opened;
    return {
      ...request,
      figures: runStage(engine, { ...request, view }, listeners),
      shape: measureShape(engine, request),
      bodies: measureBodies(engine, request),
      deviation: info && mapDeviation(engine, request, listeners),
      mesh: viewMesh(engine, view, request),
      memoryBytes: engine.memoryBytes,
    };
  }

  surface(settings: Settings): StageResult<'surface'> {
    return this.stage({ stage: 'surface', settings });
  }

  lesson(request: LessonRequest): Lesson {
    return viewLesson(this.engine, this.opened.view, request, this.listeners);
  }

  write(request: SaveRequest): Promise<WrittenFile> {
    return writeResult(this.engine, request, this.listeners);
  }

  pack(settings: Settings, limits: Limits): Promise<string | undefined> {
    return shareModel(this.engine, settings, limits);
  }

  packDesign(settings: Settings): string | undefined {
    return shareDesign(this.engine, settings);
  }

  private async read(
    source: Source,
    columns: string | undefined,
    contents?: ArrayBuffer[],
  ): Promise<Omit<Opened, 'view' | 'threaded'>> {
    const { engine, listeners } = this;
    if (source.kind === 'link') {
      const { unit, method } = await openSharedModel(engine, source.packed);
      return { unit, isDesign: method === 'cad' };
    }
    if (source.kind === 'sample') {
      scanSample(engine, { shape: source.name, ...SAMPLES[source.name] }, listeners);
      return { unit: 'mm', info: { format: 'Virtual scan', notes: [] } };
    }
    const files = source.files.map((file, i) =>
      contents ? chunkedSource(file.name, [new Uint8Array(contents[i])]) : file,
    );
    const file = await openFiles(engine, files, { columns }, listeners);
    return file.kind === 'scan'
      ? { unit: file.unit, info: file, ...(file.up === 'y' && { up: file.up }) }
      : { unit: file.unit, tolerance: file.tolerance, isDesign: file.method === 'cad' };
  }
}
