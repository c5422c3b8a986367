// What the pointer, a finger or the keyboard's crosshair is on, and what a click there does.
import { computed, signal } from '@preact/signals';

import { colourScale } from '../scene/legend.ts';
import { shownDesign } from '../state/derived.ts';
import type { Feature } from '../state/measure.ts';
import { layDown, pickPair } from '../state/prepare.ts';
import { type State, state, update } from '../state/state.ts';
import type { Tool } from '../state/view.ts';
import { viewer } from './camera.ts';
import { snap } from './snap.ts';

/** In CSS pixels from the canvas's centre, so that it stays on the model when that is resized. */
export interface Crosshair {
  right: number;
  down: number;
  /** Whether it marks where a finger read a value. Otherwise it shows with the keyboard's focus. */
  isTouch?: boolean;
}

/** The colour map's value there. */
export const probed = signal<number | undefined>(undefined);
/** What a click would give the ruler. */
export const hovered = signal<Feature | undefined>(undefined);
export const crosshair = signal<Crosshair>({ right: 0, down: 0 });

export function isPicking({ tool, pairing }: State): boolean {
  return tool === 'ruler' || tool === 'lay' || !!pairing;
}

export function isSelecting({ tool }: State): boolean {
  return tool === 'box' || tool === 'lasso';
}

/** Selecting needs points, and one pane to draw the outline on. */
export function canSelect({ scan, comparing, tour, pairing }: State): boolean {
  return !!scan?.points && !comparing && !tour && !pairing;
}

export function toggleTool(chosen: Tool): void {
  const now = state.peek();
  const next = { ...now, tool: now.tool === chosen ? 'orbit' : chosen } as const;
  if (isSelecting(next) && !canSelect(now)) return;
  update({ tool: next.tool, ruler: [], ...(!isSelecting(next) && { selection: undefined }) });
  if (isPicking(next)) viewer.peek()?.canvas.focus();
}

export function lookAway(): void {
  probed.value = hovered.value = undefined;
  if (crosshair.peek().isTouch) crosshair.value = { right: 0, down: 0 };
}

/** Forgets a reading when what it was read from changes. Gives the function that ends that. */
export function bindPointing(): () => void {
  const sources = (
    [
      'camera',
      'orthographic',
      'up',
      'scan',
      'results',
      'stage',
      'display',
      'section',
      'reference',
      'comparing',
      'tool',
    ] as const
  ).map((name) => computed(() => state.value[name]));
  return computed(() => sources.map((source) => source.value)).subscribe(lookAway);
}

export function probeAt(x: number, y: number): void {
  const now = state.peek();
  const map = now.tour ? undefined : colourScale(now)?.map;
  const share = map && viewer.peek()?.read(x, y);
  probed.value = map && share !== undefined ? map.low + share * (map.high - map.low) : undefined;
}

export function lookAt(x: number, y: number): void {
  const now = state.peek();
  probeAt(x, y);
  const sight = now.tool === 'ruler' ? viewer.peek()?.look(x, y) : undefined;
  const feature = sight && snap(now, sight);
  hovered.value = feature?.kind === 'point' ? undefined : feature;
}

export function pickAt(x: number, y: number): void {
  const now = state.peek();
  const { tool, ruler, pairing } = now;
  const design = shownDesign(now);
  const sight = isPicking(now) || design ? viewer.peek()?.look(x, y) : undefined;
  if (!sight) return;
  const { hit, pane } = sight;
  if (pairing) return hit && pickPair(pane, hit.position);
  if (tool === 'lay') return hit && layDown(hit.position);
  if (tool === 'ruler') {
    const feature = snap(now, sight);
    return feature && update({ ruler: [...(ruler.length === 1 ? ruler : []), feature] });
  }
  const face = hit?.triangle === undefined ? -1 : (design?.mesh.patches?.[hit.triangle] ?? -1);
  update({ face: face >= 0 ? face : undefined });
}
