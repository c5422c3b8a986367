import { computed, effect } from '@preact/signals';
import { useEffect, useRef, useState } from 'preact/hooks';

import { pictures } from '../../scene/picture.ts';
import { shownDesign } from '../../state/derived.ts';
import { layDown, pickPair } from '../../state/prepare.ts';
import { type Message, type State, state, update } from '../../state/state.ts';
import { setLessonValue } from '../../tour/actions.ts';
import { tourPicture } from '../../tour/pictures.ts';
import { STEPS } from '../../tour/steps.ts';
import { Viewer } from '../../viewer/viewer.ts';
import { probed } from './legend.tsx';
import { viewer } from './view-actions.ts';

/** A press that travels farther than this is a drag, not a click. */
const CLICK_PIXELS = 5;

const NO_GRAPHICS =
  'This browser cannot draw in 3D (WebGL 2), so there is no picture. Results and downloads still work.';
const GRAPHICS_LOST = 'The browser reset its graphics. Your scan and results are still here.';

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
      contextLost: (lost) =>
        canvas.isConnected && update({ message: lost ? lostMessage : undefined }),
    });
  } catch {
    update({ message: { tone: 'error', text: NO_GRAPHICS } });
    return undefined;
  }
  const up = computed(() => state.value.up);
  const camera = computed(() => state.value.camera);
  const effects = [
    effect(() => shown.place(up.value, camera.value)),
    effect(() => {
      const lesson = tourPicture(state.value);
      shown.show(lesson ? [lesson] : pictures(state.value), state.value.section);
    }),
  ];
  viewer.value = shown;
  return () => {
    for (const dispose of effects) dispose();
    shown.dispose();
  };
}

const isMapped = () => /^(field:|deviation)/.test(state.peek().display.colouring);

function isPicking({ tool, pairing }: State): boolean {
  return tool === 'ruler' || tool === 'lay' || !!pairing;
}

function pickAt(x: number, y: number): void {
  const { tool, ruler, tour, pairing } = state.peek();
  if (shownDesign(state.peek()) && !isPicking(state.peek()) && !isMapped()) {
    const face = viewer.peek()?.pick(x, y)?.value ?? -1;
    return update({ face: face >= 0 ? face : undefined });
  }
  const pick =
    isPicking(state.peek()) || (tour && STEPS[tour.step].picksPatch)
      ? viewer.peek()?.pick(x, y)
      : undefined;
  if (!pick) return;
  if (pairing) pickPair(pick.pane, pick.position);
  else if (tool === 'lay') layDown(pick.position);
  else if (tool === 'ruler')
    update({ ruler: [...(ruler.length === 1 ? ruler : []), pick.position] });
  else setLessonValue(pick.value);
}

function probe(event: PointerEvent): void {
  if (isMapped() && event.buttons === 0)
    probed.value = viewer.peek()?.pick(event.offsetX, event.offsetY)?.value;
}

/** A lost WebGL context cannot be revived on demand, so recovery takes a new canvas. */
export function SceneCanvas() {
  const [generation, setGeneration] = useState(0);
  const canvas = useRef<HTMLCanvasElement>(null);
  const pressed = useRef({ x: 0, y: 0 });
  useEffect(
    () =>
      canvas.current
        ? attachViewer(canvas.current, () => setGeneration(generation + 1))
        : undefined,
    [generation],
  );
  return (
    <canvas
      key={generation}
      ref={canvas}
      class={isPicking(state.value) ? 'picking' : undefined}
      tabIndex={0}
      role="application"
      aria-label="3D view. Arrow keys turn it, with Shift they pan, plus and minus zoom, and Enter picks the centre."
      onPointerDown={({ offsetX, offsetY }) => (pressed.current = { x: offsetX, y: offsetY })}
      onPointerUp={({ offsetX, offsetY, button }) => {
        const travel = Math.hypot(offsetX - pressed.current.x, offsetY - pressed.current.y);
        if (button === 0 && travel < CLICK_PIXELS) pickAt(offsetX, offsetY);
      }}
      onPointerMove={probe}
      onPointerLeave={() => (probed.value = undefined)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Enter') pickAt(currentTarget.clientWidth / 2, currentTarget.clientHeight / 2);
      }}
    />
  );
}
