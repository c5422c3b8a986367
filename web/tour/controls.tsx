// What the user can change at each step of the tour.
import type { JSX } from 'preact';

import { FACE_KINDS, kindCounts } from '../../shared/design.ts';
import { formatMeasure, stageSize } from '../../shared/verdict.ts';
import { counted, formatCount, formatShare } from '../../shared/wording.ts';
import { Segmented, Slider } from '../controls/fields.tsx';
import { unitOf } from '../state/derived.ts';
import { state } from '../state/state.ts';
import type { Lessons, StepName } from '../worker/lessons.ts';
import { setLessonValue } from './actions.ts';
import { shownPoints, signsOf } from './pictures.ts';
import { toleranceAt, TOLERANCES, USUAL_STOP } from './steps.ts';

interface LessonSliderProps {
  label: string;
  /** Until the user has moved it. */
  value: number;
  max?: number;
  step?: number;
}

function LessonSlider({ label, value, max = 1, step = 0.01 }: LessonSliderProps) {
  const place = state.value.tour?.value ?? value;
  return <Slider {...{ label, max, step }} min={0} value={place} onChange={setLessonValue} />;
}

function LabelledSlider(props: LessonSliderProps) {
  return (
    <div class="scale">
      <span>{props.label}</span>
      <LessonSlider {...props} />
    </div>
  );
}

const length = (value: number) => formatMeasure(value, unitOf(state.value));

function Caption({ children }: { children: string }) {
  return (
    <p class="hint" role="status">
      {children}
    </p>
  );
}

export const CONTROLS: { [Name in StepName]: (lesson: Lessons[Name]) => JSX.Element } = {
  points: ({ value }) => {
    const all = (state.value.scan?.points?.positions.length ?? 0) / 3;
    return (
      <>
        <LabelledSlider label="Points" value={value} />
        <Caption>{`${counted(shownPoints(all, state.value.tour?.value ?? value), 'point')}.`}</Caption>
      </>
    );
  },
  noise: ({ value, added, measured, strays }) => (
    <>
      <LabelledSlider label="Noise" value={value} step={0.05} />
      <Caption>{`${length(added)} of noise was added, and ${length(measured)} is measured. ${counted(strays.length / 3, 'point is', 'points are')} set aside.`}</Caption>
    </>
  ),
  delaunay: ({ value, cells, points }) => (
    <>
      <LabelledSlider label="Cut away" value={value} />
      <Caption>{`${counted(cells, 'tetrahedron', 'tetrahedra')} on ${counted(points.length / 3, 'point')}, thinned and shrunk so that you can tell them apart.`}</Caption>
    </>
  ),
  alpha: ({ value, mark, radius, mesh }) => (
    <>
      <div class="marked-slider">
        <LessonSlider label="Radius of the ball" value={value} step={0.002} />
        <button
          type="button"
          style={{ left: `calc(8px + ${mark} * (100% - 16px))` }}
          onClick={() => setLessonValue(mark)}
        >
          Automatic
        </button>
      </div>
      <Caption>{`${value < 1 ? `A radius of ${length(radius)} leaves` : 'The convex hull has'} ${counted(mesh.triangles.length / 3, 'triangle')}.`}</Caption>
    </>
  ),
  sculpturing: ({ value, mesh, buried }) => (
    <>
      <Segmented<string>
        label="Sculpturing"
        labels={{ 0: 'Before', 1: 'After' }}
        value={String(state.value.tour?.value ?? value)}
        onChange={(chosen) => setLessonValue(Number(chosen))}
      />
      <Caption>{`${counted(mesh.positions.length / 3, 'point')} on the boundary, and ${formatCount(buried.length / 3)} buried.`}</Caption>
    </>
  ),
  tags: ({ mesh, corners }) => (
    <>
      <LabelledSlider label="Tolerance" value={USUAL_STOP} max={TOLERANCES.length - 1} step={1} />
      <Caption>{`At ${formatShare(toleranceAt(state.value.tour?.value))}: ${counted(mesh.triangles.length / 3, 'triangle')}, ${counted(mesh.sharpEdges.length / 2, 'sharp edge')}, ${counted(corners.length / 3, 'corner or end', 'corners and ends')}.`}</Caption>
    </>
  ),
  hull: ({ value, faceCells, edgeCells }) => (
    <>
      <LabelledSlider label="Cut away" value={value} />
      <Caption>{`${counted(faceCells, 'tetrahedron', 'tetrahedra')} on the triangles, and ${formatCount(edgeCells)} in the wedges.`}</Caption>
    </>
  ),
  patch: ({ value, ordinates }) => {
    const { positive, negative, zero } = signsOf(ordinates);
    return (
      <>
        <LabelledSlider label="Pull the apex" value={value} />
        <Caption>{`${positive.length} positive, ${negative.length} negative and ${zero.length} zero. Click the surface to pick another patch.`}</Caption>
      </>
    );
  },
  subdivision: ({ value, most, mesh }) => (
    <>
      <LabelledSlider label="Level" value={value} max={most} step={1} />
      <Caption>{`Level ${value} has ${counted(mesh.triangles.length / 3, 'triangle')}.`}</Caption>
    </>
  ),
  refinement: ({ value, step, steps, cells }) => (
    <>
      <LabelledSlider label="Round" value={value} />
      <Caption>{`After round ${step} of ${steps - 1}, the surface crosses ${counted(cells, 'tetrahedron', 'tetrahedra')}.`}</Caption>
    </>
  ),
  design: ({ value, figures }) => {
    const kinds = kindCounts(figures).map(([kind, number]) =>
      counted(number, kind, FACE_KINDS[kind]),
    );
    const { surface } = state.value.results;
    return (
      <>
        <LabelledSlider label="Pull apart" value={value} />
        <Caption>{`${kinds.join(', ')}.${surface ? ` The smooth surface has ${stageSize(surface.figures)}.` : ''}`}</Caption>
      </>
    );
  },
};
