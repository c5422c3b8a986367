// What the page can ask of its worker, beyond what the library does.
import type { Result } from '../../library/pipeline.ts';
import { Service } from '../../library/worker/service.ts';
import { normalAt } from '../../shared/bodies.ts';
import { type SharedModel, shareModel } from '../../shared/link/share-model.ts';
import type { Settings } from '../../shared/options.ts';
import type { Cleaning, Deviation, StageRequest, Vector } from '../../shared/stages.ts';
import type { Stage } from '../../shared/stages/table.ts';
import {
  type MeshGeometry,
  type MeshView,
  type PointsView,
  viewPoints,
} from '../../shared/stages/views.ts';
import { type Lesson, type LessonRequest, viewLesson } from './lessons.ts';

/** A result, with what it takes to draw it. */
export interface StageResult<Name extends Stage = Stage> extends Result<Name> {
  readonly mesh: MeshView;
  readonly deviation?: Deviation & { distances: Float32Array };
}

export interface CleanResult extends Cleaning {
  /** For each point. */
  noises: Float32Array;
}

export class PageService extends Service {
  pointCount(): number {
    return this.engine.call('describeScan', {}).points;
  }

  points(): PointsView {
    return viewPoints(this.engine, this.held.view);
  }

  findUp(): Vector | undefined {
    return this.engine.call('findUp', {}).up;
  }

  pointNoise(settings: Settings): Float32Array {
    return this.engine.call('pointNoise', { settings }).noise;
  }

  roughSolid(): MeshGeometry {
    return this.engine.call('viewRoughSolid', { view: this.held.view });
  }

  normalAt(request: StageRequest, place: Vector): Vector {
    return normalAt(this.engine, request, place);
  }

  lesson(request: LessonRequest): Lesson {
    return viewLesson(this.engine, this.held.view, request, this.listeners);
  }

  pack(request: StageRequest, farthest: number | undefined): Promise<SharedModel> {
    return shareModel(this.engine, request, farthest);
  }
}
