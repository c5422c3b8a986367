// What the toolbar and the keyboard can do to the view.
import { signal } from '@preact/signals';

import { stemOf } from '../../state/derived.ts';
import { download } from '../../state/save.ts';
import { state, update } from '../../state/state.ts';
import type { Tool } from '../../state/view.ts';
import type { Viewer } from '../../viewer/viewer.ts';

/** Set while a viewport is on the page. */
export const viewer = signal<Viewer | undefined>(undefined);

export function frameScan(): void {
  update({ camera: viewer.peek()?.framing() });
}

export function frameOn(positions: Float32Array): void {
  update({ camera: viewer.peek()?.framing(positions) });
}

export function toggleSection(): void {
  update({ section: state.peek().section ? undefined : { axis: 0, position: 0, flipped: false } });
}

/** Selecting needs points, and one pane to draw the outline on. */
export function canSelect(): boolean {
  const { scan, comparing, tour } = state.value;
  return !!scan?.points && !comparing && !tour;
}

export function toggleTool(tool: Tool): void {
  const next = state.peek().tool === tool ? 'orbit' : tool;
  const selects = next === 'box' || next === 'lasso';
  if (selects && !canSelect()) return;
  update({ tool: next, ruler: [], ...(!selects && { selection: undefined }) });
}

export async function saveScreenshot(): Promise<void> {
  const { scan } = state.peek();
  const picture = await viewer.peek()?.screenshot();
  if (scan && picture) download(picture, `${stemOf(scan.input.source)}.png`);
}
