import { computed, signal } from '@preact/signals';
import type { ComponentChildren, TargetedPointerEvent } from 'preact';

import { ARROWS } from '../controls/arrows.ts';
import { Button } from '../controls/buttons.tsx';
import { Checkbox, Slider } from '../controls/fields.tsx';
import { update } from '../state/state.ts';
import { alphaShape, distance, type Point, restingPlaces, voronoiEdge } from './alpha-complex.ts';
import {
  addPoint,
  diagram,
  HALF_SIDE,
  points,
  radius,
  restoreExample,
  shown,
  togglePoint,
} from './drawing.ts';

const KEY_STEP = 4;
/** A press that travels farther than this is a stroke, not a click. */
const CLICK_PIXELS = 5;

const probe = signal<Point | undefined>(undefined);
const shape = computed(() => alphaShape(diagram.value, radius.value));

/** A dot is a line of no length with round ends. */
const path = (lines: Point[][]) =>
  lines.map((line) => `M${line.join('L')}${line.length === 1 ? 'h0' : ''}`).join('');

function Layers() {
  const { edges } = diagram.value;
  const { interior, boundary } = shape.value;
  const discs = shown.value.discs
    ? boundary.flatMap((edge) => restingPlaces(edge, radius.value))
    : [];
  return (
    <>
      <path class="interior" d={path(interior.map(({ corners }) => corners))} />
      {shown.value.delaunay && <path class="delaunay" d={path(edges.map(({ ends }) => ends))} />}
      {shown.value.voronoi && <path class="voronoi" d={path(edges.map(voronoiEdge))} />}
      {discs.map(([x, y], i) => (
        <circle key={i} class="resting" cx={x} cy={y} r={radius.value} />
      ))}
      <path class="boundary" d={path(boundary.map(({ ends }) => ends))} />
      <path class="points" d={path(points.value.map((point) => [point]))} />
    </>
  );
}

function Probe() {
  const centre = probe.value;
  if (!centre) return null;
  const blocked = points.value.some((point) => distance(point, centre) < radius.value);
  return (
    <circle
      class={blocked ? 'probe blocked' : 'probe'}
      cx={centre[0]}
      cy={centre[1]}
      r={radius.value}
    />
  );
}

function onBoard({ currentTarget, clientX, clientY }: TargetedPointerEvent<SVGSVGElement>): Point {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
    currentTarget.getScreenCTM()?.inverse(),
  );
  return [x, y];
}

function onKey(event: KeyboardEvent): void {
  const [x, y] = probe.value ?? [0, 0];
  const arrow = ARROWS[event.key];
  if (arrow) probe.value = [x + KEY_STEP * arrow[0], y + KEY_STEP * arrow[1]];
  else if (event.key === 'Enter' || event.key === ' ') togglePoint([x, y]);
  else return;
  event.preventDefault();
}

/** Where the pointer went down, on the screen and on the board. */
let press: { screen: Point; board: Point; isStroke?: true } | undefined;

function onPointerDown(event: TargetedPointerEvent<SVGSVGElement>): void {
  if (event.button !== 0) return;
  event.currentTarget.setPointerCapture(event.pointerId);
  press = { screen: [event.clientX, event.clientY], board: onBoard(event) };
}

function onPointerMove(event: TargetedPointerEvent<SVGSVGElement>): void {
  probe.value = onBoard(event);
  if (!press) return;
  if (!press.isStroke && distance(press.screen, [event.clientX, event.clientY]) < CLICK_PIXELS)
    return;
  if (!press.isStroke) addPoint(press.board);
  press.isStroke = true;
  addPoint(probe.value);
}

function onPointerUp(): void {
  if (press && !press.isStroke) togglePoint(press.board);
  press = undefined;
}

function Board() {
  return (
    <svg
      class="sandbox"
      viewBox={[-HALF_SIDE, -HALF_SIDE, 2 * HALF_SIDE, 2 * HALF_SIDE].join(' ')}
      tabindex={0}
      role="application"
      aria-label="Drawing board. Arrow keys move the disc, and Enter adds or removes a point at its centre."
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onPointerUp={onPointerUp}
      onPointerCancel={() => (press = undefined)}
      onPointerLeave={() => (probe.value = undefined)}
      onKeyDown={onKey}
    >
      <Layers />
      <Probe />
    </svg>
  );
}

function Toggle({ name, label }: { name: keyof typeof shown.value; label: string }) {
  return (
    <Checkbox
      label={label}
      value={shown.value[name]}
      onChange={(on) => (shown.value = { ...shown.value, [name]: on })}
    />
  );
}

/** `status` tells of a file that is dropped here. */
export function Sandbox({ status }: { status: ComponentChildren }) {
  const { interior, boundary } = shape.value;
  return (
    <main class="workspace">
      <Board />
      <div class="dock">{status}</div>
      <aside class="panel" aria-label="Sandbox">
        <section class="section lesson">
          <h2>Sandbox</h2>
          <h3>Alpha shapes in the plane</h3>
          <p>
            Think of the disc under your pointer as an eraser that may go wherever it covers no
            point. What it cannot reach, with the arcs straightened, is the alpha shape. Click or
            drag to draw points, and click a point to remove it.
          </p>
          <div class="scale">
            <span>Small disc</span>
            <Slider
              label="Disc radius"
              min={1}
              max={6.5}
              step={0.01}
              value={Math.log(radius.value)}
              onChange={(log) => (radius.value = Math.exp(log))}
            />
            <span>Large</span>
          </div>
          <p class="hint" role="status">
            Points: {points.value.length}. Edges on the boundary: {boundary.length}. Triangles
            inside: {interior.length}.
          </p>
          <div>
            <Toggle name="delaunay" label="Delaunay triangles" />
            <Toggle name="voronoi" label="Voronoi diagram" />
            <Toggle name="discs" label="Discs that rest on two points" />
          </div>
          <p>
            Whatever the radius, the shape uses only Delaunay edges. A disc that rests on two points
            has its centre on the Voronoi edge between them.
          </p>
          <nav aria-label="Sandbox">
            <Button label="Clear" onClick={() => (points.value = [])} />
            <Button label="Example" onClick={restoreExample} />
            <Button look="primary" label="Back to 3D" onClick={() => update({ sandbox: false })} />
          </nav>
        </section>
      </aside>
    </main>
  );
}
