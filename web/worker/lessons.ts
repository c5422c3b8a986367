// What the tour draws, in the view frame. The other end is wasm/api/*lesson*.cpp.
import type { Engine, Listeners } from '../../shared/engine/engine.ts';
import type { Settings } from '../../shared/options.ts';
import type { Frame, StageFigures } from '../../shared/stages.ts';
import type { LinesView, MeshGeometry } from './views.ts';

type Faces = Omit<MeshGeometry, 'sharpEdges'>;

/** `value` is the one that was asked for, or the step's own first choice. */
export interface EngineLessons {
  /** The two figures are of the noise, in the scan's units. */
  noise: {
    value: number;
    raw: Float32Array;
    denoised: Float32Array;
    strays: Float32Array;
    added: number;
    measured: number;
  };
  delaunay: { value: number; mesh: Faces; points: Float32Array; cells: number };
  alpha: { value: number; mesh: Faces; points: Float32Array; radius: number; mark: number };
  sculpturing: { value: number; mesh: Faces; buried: Float32Array };
  tags: { mesh: MeshGeometry; normals: Float32Array; corners: Float32Array };
  /** The edge tetrahedra are marked as `filled`. */
  hull: { value: number; hull: Faces; surface: MeshGeometry; faceCells: number; edgeCells: number };
  /** The ordinates belong to the net's positions. */
  patch: {
    value: number;
    patch: number;
    surface: MeshGeometry;
    sheets: MeshGeometry;
    cell: LinesView;
    net: LinesView;
    ordinates: Float64Array;
  };
  /** The value is the level. */
  subdivision: { value: number; mesh: MeshGeometry; most: number };
  refinement: { value: number; mesh: MeshGeometry; cells: number; step: number; steps: number };
}

export interface Lessons extends EngineLessons {
  points: { value: number };
  design: { value: number; mesh: MeshGeometry; figures: StageFigures['cad'] };
}

export type StepName = keyof Lessons;
export type Lesson = Lessons[StepName];

export interface LessonRequest {
  step: StepName;
  value: number | undefined;
  patch?: number | undefined;
  settings: Settings;
}

export function viewLesson(
  engine: Engine,
  view: Frame,
  request: LessonRequest,
  listeners: Listeners,
): Lesson {
  const { step, settings } = request;
  if (step === 'points') return { value: 1 };
  if (step !== 'design') return engine.call(`lesson ${step}`, { ...request, view }, listeners);
  const figures = engine.call(
    'runStage',
    { stage: 'cad', settings },
    listeners,
  ) as StageFigures['cad'];
  return { value: 0.3, figures, mesh: engine.call('viewMesh', { stage: 'cad', settings, view }) };
}
