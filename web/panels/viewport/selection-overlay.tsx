import { useSignal } from '@preact/signals';
import type { TargetedPointerEvent } from 'preact';

import { type Outline, select } from '../../state/edit.ts';
import { viewer } from './view-actions.ts';

type OverlayEvent = TargetedPointerEvent<SVGSVGElement>;

function inClipSpace({ currentTarget, clientX, clientY }: OverlayEvent): Outline[number] {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  return [(2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height];
}

function boxFrom([x0, y0]: Outline[number], [x1, y1]: Outline[number]): Outline {
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
}

/** Lies over the canvas, and takes the drags that would turn the camera. */
export function SelectionOverlay({ shape }: { shape: 'box' | 'lasso' }) {
  const outline = useSignal<Outline>([]);
  const begin = (event: OverlayEvent) => {
    event.currentTarget.setPointerCapture(event.pointerId);
    outline.value = [inClipSpace(event)];
  };
  const extend = (event: OverlayEvent) => {
    if (outline.value.length === 0) return;
    const point = inClipSpace(event);
    outline.value = shape === 'box' ? boxFrom(outline.value[0], point) : [...outline.value, point];
  };
  const finish = ({ shiftKey, altKey }: OverlayEvent) => {
    if (viewer.value)
      select(
        viewer.value.projection(),
        outline.value,
        shiftKey ? 'add' : altKey ? 'subtract' : 'replace',
      );
    outline.value = [];
  };
  return (
    <svg
      class="selection-overlay"
      viewBox="-1 -1 2 2"
      preserveAspectRatio="none"
      aria-hidden
      onPointerDown={begin}
      onPointerMove={extend}
      onPointerUp={finish}
      onPointerCancel={() => (outline.value = [])}
    >
      <polygon points={outline.value.map(([x, y]) => `${x},${-y}`).join(' ')} />
    </svg>
  );
}
