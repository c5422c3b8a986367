// The pointers and keys on the canvas, apart from those that only move the camera.
import { signal } from '@preact/signals';
import type { TargetedKeyboardEvent, TargetedPointerEvent } from 'preact';

import { ARROWS } from '../../controls/arrows.ts';
import { type Outline, select } from '../../state/edit.ts';
import { state } from '../../state/state.ts';
import { viewer } from '../../tools/camera.ts';
import {
  crosshair,
  isPicking,
  isSelecting,
  lookAt,
  lookAway,
  pickAt,
  probeAt,
  probed,
} from '../../tools/pointing.ts';
import { pickPatch, stepKeyOf } from '../../tour/actions.ts';

type Pointer = TargetedPointerEvent<HTMLCanvasElement>;

/** A press that travels farther than this is a drag, not a click. */
const CLICK_PIXELS = 5;
const CROSSHAIR_STEP = 10;

/** Of the selection that is being drawn. */
export const outline = signal<Outline>([]);

/** Missing once it has become a drag, or a second finger has joined it. */
let press: { x: number; y: number } | undefined;

function inClipSpace({ currentTarget, offsetX, offsetY }: Pointer): Outline[number] {
  return [
    (2 * offsetX) / currentTarget.clientWidth - 1,
    1 - (2 * offsetY) / currentTarget.clientHeight,
  ];
}

function extended([first, ...rest]: Outline, [x, y]: Outline[number]): Outline {
  if (state.peek().tool === 'lasso') return [first, ...rest, [x, y]];
  return [first, [x, first[1]], [x, y], [first[0], y]];
}

function click(x: number, y: number): void {
  if (state.peek().tour && !isPicking(state.peek())) pickPatch(x, y);
  else pickAt(x, y);
}

function onPointerDown(event: Pointer): void {
  const isPlain = event.isPrimary && event.button === 0;
  press = isPlain ? { x: event.offsetX, y: event.offsetY } : undefined;
  outline.value = isPlain && isSelecting(state.peek()) ? [inClipSpace(event)] : [];
}

function onPointerMove(event: Pointer): void {
  const { offsetX, offsetY, buttons } = event;
  if (buttons === 0) return lookAt(offsetX, offsetY);
  if (press && Math.hypot(offsetX - press.x, offsetY - press.y) >= CLICK_PIXELS) press = undefined;
  if (!press) lookAway();
  if (outline.value.length > 0) outline.value = extended(outline.value, inClipSpace(event));
}

function onPointerUp({ currentTarget, offsetX, offsetY, pointerType, shiftKey, altKey }: Pointer) {
  const matrix = outline.value.length > 0 ? viewer.peek()?.projection() : undefined;
  if (matrix) select(matrix, outline.value, shiftKey ? 'add' : altKey ? 'subtract' : 'replace');
  else if (press) click(offsetX, offsetY);
  // A finger cannot hover, so its tap reads the value.
  if (press && pointerType === 'touch') {
    lookAway();
    probeAt(offsetX, offsetY);
    const [right, down] = [
      offsetX - currentTarget.clientWidth / 2,
      offsetY - currentTarget.clientHeight / 2,
    ];
    if (probed.value !== undefined) crosshair.value = { right, down, isTouch: true };
  }
  [press, outline.value] = [undefined, []];
}

function moveCrosshair({ clientWidth, clientHeight }: HTMLElement, [x, y]: number[], step: number) {
  const within = (offset: number, side: number) =>
    Math.min(Math.max(offset, 1 - side / 2), side / 2 - 1);
  const right = within(crosshair.value.right + step * x, clientWidth);
  const down = within(crosshair.value.down + step * y, clientHeight);
  crosshair.value = { right, down };
  lookAt(clientWidth / 2 + right, clientHeight / 2 + down);
}

function onKeyDown(event: TargetedKeyboardEvent<HTMLCanvasElement>): void {
  const { key, shiftKey, ctrlKey, altKey, metaKey, currentTarget: canvas } = event;
  const isAiming = isPicking(state.peek());
  const arrow = isAiming && !ctrlKey && !altKey && !metaKey ? ARROWS[key] : undefined;
  const { right, down } = isAiming ? crosshair.value : { right: 0, down: 0 };
  if (key === 'Enter') click(canvas.clientWidth / 2 + right, canvas.clientHeight / 2 + down);
  else if (arrow) moveCrosshair(canvas, arrow, shiftKey ? 1 : CROSSHAIR_STEP);
  else if (stepKeyOf(event) || !viewer.peek()?.rig.moveByKey(event)) return;
  event.preventDefault();
}

export const canvasHandlers = {
  onPointerDown,
  onPointerMove,
  onPointerUp,
  onPointerCancel: () => ([press, outline.value] = [undefined, []]),
  onPointerLeave: ({ pointerType }: Pointer) => pointerType === 'touch' || lookAway(),
  onKeyDown,
};
