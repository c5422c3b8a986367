import { computed, effect } from '@preact/signals';
import { useEffect, useRef, useState } from 'preact/hooks';

import { pictures } from '../../scene/picture.ts';
import { featurePicture } from '../../scene/ruler.ts';
import { bearingOf, keptBySection } from '../../state/axes.ts';
import { type Message, state, update } from '../../state/state.ts';
import { viewer, wholeShot } from '../../tools/camera.ts';
import { bindPointing, crosshair, hovered, isPicking, isSelecting } from '../../tools/pointing.ts';
import { tourPicture, tourShot } from '../../tour/pictures.ts';
import { poseFor } from '../../viewer/camera-rig.ts';
import { COLOURS } from '../../viewer/colours.ts';
import { Viewer } from '../../viewer/viewer.ts';
import { canvasHandlers, outline } from './canvas-input.ts';
import { cameraAxes } from './gizmo.tsx';

const NO_GRAPHICS =
  'This browser cannot draw in 3D (WebGL 2), so there is no picture. Results and downloads still work.';
const GRAPHICS_LOST = 'The browser reset its graphics. Your scan and results are still here.';

/** Has the viewer follow the state. Gives the functions that end that. */
function follow(shown: Viewer): (() => void)[] {
  // As text, so that a state with the same placing draws nothing.
  const placing = computed(() => {
    const now = state.value;
    const pose = now.camera ?? poseFor(tourShot(now) ?? wholeShot(now));
    return JSON.stringify([bearingOf(now)[2], pose, now.orthographic]);
  });
  return [
    placing.subscribe((text) => shown.place(...(JSON.parse(text) as Parameters<Viewer['place']>))),
    effect(() => {
      const lesson = tourPicture(state.value);
      const hover = hovered.value && featurePicture(hovered.value, 'hovered', COLOURS.hovered);
      const panes = lesson ? [lesson] : pictures(state.value);
      shown.show(
        panes.map((picture) => ({ ...picture, ...hover })),
        keptBySection(state.value),
      );
    }),
    effect(() => shown.rig.leaveDrag(isSelecting(state.value))),
    bindPointing(),
  ];
}

/** Gives the function that undoes it. */
function attachViewer(
  canvas: HTMLCanvasElement,
  replaceCanvas: () => void,
): (() => void) | undefined {
  const lostMessage: Message = {
    tone: 'error',
    text: GRAPHICS_LOST,
    action: { label: 'Draw again', run: replaceCanvas },
  };
  let shown: Viewer;
  try {
    shown = new Viewer(canvas, {
      moved: (camera) => update({ camera }),
      drawn: (rows) => (cameraAxes.value = rows),
      contextLost: (lost) =>
        canvas.isConnected && update({ message: lost ? lostMessage : undefined }),
    });
  } catch {
    update({ message: { tone: 'error', text: NO_GRAPHICS } });
    return undefined;
  }
  const subscriptions = follow(shown);
  viewer.value = shown;
  return () => {
    for (const end of subscriptions) end();
    viewer.value = undefined;
    shown.dispose();
  };
}

function Crosshair() {
  const { right, down, isTouch } = crosshair.value;
  if (!isTouch && !isPicking(state.value)) return null;
  return (
    <i
      class={isTouch ? 'crosshair touched' : 'crosshair'}
      style={{ translate: `${right}px ${down}px` }}
    />
  );
}

function SelectionOutline() {
  return (
    <svg class="selection-outline" viewBox="-1 -1 2 2" preserveAspectRatio="none" aria-hidden>
      <polygon points={outline.value.map(([x, y]) => `${x},${-y}`).join(' ')} />
    </svg>
  );
}

/** A lost WebGL context cannot be revived on demand, so recovery takes a new canvas. */
export function SceneCanvas() {
  const [generation, setGeneration] = useState(0);
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(
    () =>
      canvas.current
        ? attachViewer(canvas.current, () => setGeneration(generation + 1))
        : undefined,
    [generation],
  );
  const now = state.value;
  const arrows = isPicking(now)
    ? 'Arrow keys move the crosshair, with Shift by one pixel, and Enter picks. With Control they turn the view.'
    : now.tour
      ? 'Control and the arrow keys turn it, and plus and minus zoom.'
      : 'Arrow keys turn it, with Shift they pan, plus and minus zoom, and Enter picks the centre.';
  return (
    <>
      <canvas
        key={generation}
        ref={canvas}
        class={isPicking(now) || isSelecting(now) ? 'picking' : undefined}
        tabIndex={0}
        role="application"
        aria-label={`3D view. ${arrows}`}
        {...canvasHandlers}
      />
      <Crosshair />
      <SelectionOutline />
    </>
  );
}
