// What a caller can ask of its worker.
import { type Body, measureBodies, standingMotion } from '../../shared/bodies.ts';
import type { Listeners } from '../../shared/engine/calls.ts';
import type { Engine } from '../../shared/engine/engine.ts';
import { InputError } from '../../shared/engine/failure.ts';
import {
  callWithFiles,
  type OpenedModel,
  type OpenedScan,
  openFiles,
} from '../../shared/io/open.ts';
import { arraysSource } from '../../shared/io/point-arrays.ts';
import { type SaveRequest, writeResult, type WrittenFile } from '../../shared/io/save.ts';
import { chunkedSource, fileSource, type Source as ByteSource } from '../../shared/io/source.ts';
import { openSharedModel } from '../../shared/link/share-model.ts';
import type { Settings } from '../../shared/options.ts';
import { AS_READ, type Preparation, type Prepared, prepareScan } from '../../shared/prepare.ts';
import type { Comparison } from '../../shared/reference.ts';
import type {
  Cleaning,
  Deviation,
  Frame,
  Shape,
  StageFigures,
  StageRequest,
  Vector,
} from '../../shared/stages.ts';
import type { Stage } from '../../shared/stages/table.ts';
import { type MeshView, viewMesh } from '../../shared/stages/views.ts';
import type { GivenFile, Source } from '../input.ts';
import type { ComparisonRequest } from '../reference.ts';

/** The scan or the model that the engine holds. */
export interface Held {
  opened: OpenedScan | OpenedModel;
  /** Geometry is given in this frame, where single precision is enough. */
  view: Frame;
  /** Missing for a model. */
  prepared: Prepared | undefined;
}

export interface Measures {
  shape: Shape;
  bodies: Body[];
  /** Missing for a model. Each distance is signed, and NaN for a point that was set aside. */
  deviation?: Deviation & { distances?: Float32Array };
  /** What the engine's memory had grown to by then. */
  memoryBytes: number;
}

export class Service {
  private current: Held | undefined;

  constructor(
    protected readonly engine: Engine,
    protected readonly listeners: Listeners,
    private readonly openPath?: (path: string) => ByteSource,
  ) {}

  protected get held(): Held {
    if (!this.current) throw new Error('nothing was opened');
    return this.current;
  }

  /** WebKit lets no worker of a page from file:// read a file. The page then sends the bytes. */
  async canRead(file: File): Promise<boolean> {
    try {
      (await fileSource(file)).read(0, Math.min(file.size, 1));
      return true;
    } catch {
      return false;
    }
  }

  async open(source: Source, columns: string | undefined): Promise<OpenedScan | OpenedModel> {
    const opened = await this.read(source, columns);
    this.current = { opened, view: this.engine.call('frameView', {}), prepared: undefined };
    return opened;
  }

  removePoints(indices: Int32Array): void {
    this.engine.call('removePoints', { indices });
  }

  prepare(preparation: Preparation): Pick<Prepared, 'views' | 'tables'> {
    const prepared = prepareScan(this.engine, preparation, this.listeners);
    this.current = { ...this.held, prepared, view: this.engine.call('frameView', {}) };
    return { views: prepared.views, tables: prepared.tables };
  }

  /** The view frame is scaled too, so nothing moves on the screen. */
  scale(factor: number): void {
    const { origin, diameter } = this.held.view;
    this.engine.call('scaleScan', { factor });
    const view = { origin: origin.map((x) => factor * x) as Vector, diameter: factor * diameter };
    this.current = { ...this.held, view };
  }

  /** If no preparation was asked for, this looks for what one would find. */
  describe(): Held {
    // A copy, since a reply's arrays are moved to the caller.
    const held = structuredClone(this.held);
    if (held.opened.kind === 'scan')
      held.prepared ??= prepareScan(this.engine, AS_READ, this.listeners);
    return held;
  }

  clean(settings: Settings): Cleaning {
    return this.engine.call('cleanScan', { settings }, this.listeners);
  }

  stage(request: StageRequest, withPreviews: boolean): StageFigures[Stage] {
    const view = withPreviews ? this.held.view : undefined;
    return this.engine.call('runStage', { ...request, view }, this.listeners);
  }

  measure(request: StageRequest, eachPoint: boolean): Measures {
    const { engine, listeners } = this;
    return {
      shape: engine.call('measureShape', request),
      bodies: measureBodies(engine, request),
      ...(this.held.opened.kind === 'scan' && {
        deviation: engine.call('measureDeviation', { ...request, eachPoint }, listeners),
      }),
      memoryBytes: engine.memoryBytes,
    };
  }

  mesh(request: StageRequest): MeshView {
    return viewMesh(this.engine, this.held.view, request);
  }

  standingMotion(request: StageRequest, down: Vector | undefined): number[] {
    return standingMotion(this.engine, request, down);
  }

  write(request: SaveRequest): Promise<WrittenFile> {
    return writeResult(this.engine, request, this.listeners);
  }

  async compare(
    settings: Settings,
    { files, align, withMesh }: ComparisonRequest,
  ): Promise<Comparison> {
    const request = { settings, align, ...(withMesh && { view: this.held.view }) };
    const sources = files.map((file) => this.bytesOf(file));
    return (await callWithFiles(this.engine, 'compareScan', sources, request, this.listeners))
      .reply;
  }

  protected bytesOf(file: GivenFile): File | ByteSource {
    if (file instanceof Blob) return file;
    if ('bytes' in file) return chunkedSource(file.name, [file.bytes]);
    if (this.openPath) return this.openPath(file.path);
    throw new InputError(`A browser cannot read the path ${file.path}. Give it a File.`);
  }

  private async read(source: Source, columns?: string): Promise<OpenedScan | OpenedModel> {
    const { engine, listeners } = this;
    switch (source.kind) {
      case 'link':
        return openSharedModel(engine, source.packed);
      case 'sample': {
        engine.call('scanSample', source.scanner, listeners);
        const input = engine.call('describeScan', {});
        const format = 'Virtual scan';
        return { kind: 'scan', input, format, unit: 'mm', up: 'z', skipped: 0, notes: [] };
      }
      case 'arrays':
        return openFiles(engine, [arraysSource(source.arrays)], {}, listeners);
      case 'files': {
        const files = source.files.map((file) => this.bytesOf(file));
        const opened = await openFiles(engine, files, { columns }, listeners);
        if (opened.kind === 'scan' && source.folder?.note) opened.notes.unshift(source.folder.note);
        return opened;
      }
    }
  }
}
