// Moves the section, and cuts the result there.
import type { Vector } from '../../shared/stages.ts';
import { directionOf, dot, keptBySection, uprightAxis, bearingOf } from './axes.ts';
import { selectOnlySeen } from './edit.ts';
import { rangeAlong } from './extent.ts';
import { changeSettings } from './reconstruct.ts';
import { state, update } from './state.ts';
import type { Section } from './view.ts';

/** Of the result's height: where a cut for a base is first offered. */
const BASE_SHARE = 0.1;

export function setSection(section: Section | undefined): void {
  update({ section });
  selectOnlySeen();
}

/** Through the middle. */
export function sectionAcross(axis: Section['axis'], flipped = false): void {
  const [low, high] = rangeAlong(state.peek(), directionOf(axis, state.peek()));
  setSection({ axis, position: (low + high) / 2, flipped });
}

export function toggleSection(): void {
  if (state.peek().section) setSection(undefined);
  else sectionAcross(0);
}

/** A level section near the bottom, to be moved and then cut at. */
export function offerFlatBase(): void {
  const now = state.peek();
  const axis = uprightAxis(now);
  const direction = directionOf(axis, now);
  const [low, high] = rangeAlong(now, direction);
  const flipped = dot(direction, bearingOf(now)[2]) > 0;
  const position = low + (high - low) * (flipped ? BASE_SHARE : 1 - BASE_SHARE);
  setSection({ axis, position, flipped });
}

/** Takes away what the section hides. */
export function cutAtSection(): void {
  const [{ scan }, kept] = [state.peek(), keptBySection(state.peek())];
  if (!scan || !kept) return;
  const { origin, diameter } = scan.view;
  const normal = kept.normal.map((x) => Number(x.toFixed(6))) as Vector;
  const decimals = Math.min(Math.max(Math.ceil(4 - Math.log10(diameter)), 0), 20);
  const offset = Number((dot(normal, origin) + diameter * kept.offset).toFixed(decimals));
  setSection(undefined);
  changeSettings({ cut: { normal, offset } });
}
