// What the user can change at each step of the tour.
import type { JSX } from 'preact';

import { formatMeasure } from '../../shared/verdict.ts';
import { counted } from '../../shared/wording.ts';
import { Button } from '../controls/buttons.tsx';
import { Segmented, Slider } from '../controls/fields.tsx';
import { frameOn } from '../panels/viewport/view-actions.ts';
import { unitOf } from '../state/derived.ts';
import { state } from '../state/state.ts';
import type { Lessons, StepName } from '../worker/lessons.ts';
import { setLessonValue } from './actions.ts';
import { signsOf } from './pictures.ts';

function LessonSlider({
  label,
  value,
  max = 1,
  step = 0.002,
}: {
  label: string;
  value: number;
  max?: number;
  step?: number;
}) {
  return (
    <Slider
      label={label}
      min={0}
      max={max}
      step={step}
      value={state.value.tour?.value ?? value}
      onChange={setLessonValue}
    />
  );
}

function Caption({ children }: { children: string }) {
  return (
    <p class="hint" role="status">
      {children}
    </p>
  );
}

function CutAway({ value }: { value: number }) {
  return (
    <div class="scale">
      <span>Cut away</span>
      <LessonSlider label="Cut away" value={value} step={0.01} />
    </div>
  );
}

export const CONTROLS: { [Name in StepName]: (lesson: Lessons[Name]) => JSX.Element } = {
  delaunay: ({ value, cells, points }) => (
    <>
      <CutAway value={value} />
      <Caption>{`${counted(cells, 'tetrahedron', 'tetrahedra')} on ${counted(points.length / 3, 'point')}, thinned and shrunk so that you can tell them apart.`}</Caption>
    </>
  ),
  alpha: ({ value, mark, radius, mesh }) => (
    <>
      <div class="marked-slider">
        <LessonSlider label="Radius of the ball" value={value} />
        <button
          type="button"
          style={{ left: `calc(8px + ${mark} * (100% - 16px))` }}
          onClick={() => setLessonValue(mark)}
        >
          Automatic
        </button>
      </div>
      <Caption>{`${value < 1 ? `A radius of ${formatMeasure(radius, unitOf(state.value))} leaves` : 'The convex hull has'} ${counted(mesh.triangles.length / 3, 'triangle')}.`}</Caption>
    </>
  ),
  sculpturing: ({ value, mesh }) => (
    <>
      <Segmented<string>
        label="Sculpturing"
        labels={{ 0: 'Before', 1: 'After' }}
        value={String(state.value.tour?.value ?? value)}
        onChange={(chosen) => setLessonValue(Number(chosen))}
      />
      <Caption>{`${counted(mesh.positions.length / 3, 'point')} on the boundary.`}</Caption>
    </>
  ),
  tags: ({ mesh, corners }) => (
    <Caption>{`${counted(mesh.triangles.length / 3, 'triangle')}, ${counted(mesh.sharpEdges.length / 2, 'sharp edge')}, ${counted(corners.length / 3, 'corner or end', 'corners and ends')}.`}</Caption>
  ),
  hull: ({ value, cells }) => (
    <>
      <CutAway value={value} />
      <Caption>{`${counted(cells, 'tetrahedron holds', 'tetrahedra hold')} part of the surface. The empty ones are not drawn.`}</Caption>
    </>
  ),
  patch: ({ cell, ordinates }) => {
    const { positive, negative, zero } = signsOf(ordinates);
    return (
      <>
        <Button label="Zoom to the patch" onClick={() => frameOn(cell.positions)} />
        <Caption>{`${positive.length} positive, ${negative.length} negative and ${zero.length} zero. Click the surface to pick another patch.`}</Caption>
      </>
    );
  },
  subdivision: ({ value, most, mesh }) => (
    <>
      <div class="scale">
        <span>Level</span>
        <LessonSlider label="Level" value={value} max={most} step={1} />
      </div>
      <Caption>{`Level ${value} has ${counted(mesh.triangles.length / 3, 'triangle')}.`}</Caption>
    </>
  ),
  refinement: ({ value, step, steps, cells }) => (
    <>
      <div class="scale">
        <span>Round</span>
        <LessonSlider label="Round" value={value} step={0.01} />
      </div>
      <Caption>{`After round ${step} of ${steps - 1}, the surface crosses ${counted(cells, 'tetrahedron', 'tetrahedra')}.`}</Caption>
    </>
  ),
};
