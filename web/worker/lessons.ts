// What the tour draws, in the view frame. The other end is wasm/api/*lesson*.cpp.
import type { Engine, Listeners } from '../../shared/engine/engine.ts';
import type { Settings } from '../../shared/options.ts';
import type { Frame } from '../../shared/stages.ts';
import type { LinesView, MeshGeometry } from './views.ts';

type Faces = Omit<MeshGeometry, 'sharpEdges'>;

/** `value` is the one that was asked for, or the step's own first choice. */
export interface Lessons {
  delaunay: { value: number; mesh: Faces; points: Float32Array; cells: number };
  alpha: { value: number; mesh: Faces; points: Float32Array; radius: number; mark: number };
  sculpturing: { value: number; mesh: Faces };
  tags: { mesh: MeshGeometry; normals: Float32Array; corners: Float32Array };
  /** The edge tetrahedra are marked as `filled`. */
  hull: { value: number; hull: Faces; surface: MeshGeometry; cells: number };
  /** The picked patch is marked as `filled`. The ordinates belong to the net's positions. */
  patch: {
    value: number;
    surface: MeshGeometry;
    cell: LinesView;
    net: LinesView;
    ordinates: Float64Array;
  };
  /** The value is the level. */
  subdivision: { value: number; mesh: MeshGeometry; most: number };
  refinement: { value: number; mesh: MeshGeometry; cells: number; step: number; steps: number };
}

export type StepName = keyof Lessons;
export type Lesson = Lessons[StepName];

export interface LessonRequest {
  step: StepName;
  value: number | undefined;
  settings: Settings;
}

export function viewLesson(
  engine: Engine,
  view: Frame,
  request: LessonRequest,
  listeners: Listeners,
): Lesson {
  return engine.call(`lesson ${request.step}`, { ...request, view }, listeners);
}
