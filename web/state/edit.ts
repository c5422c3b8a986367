// Selecting points, deleting them, and taking that back.
import type { Input } from '../../library/input.ts';
import { InputError } from '../../shared/engine/failure.ts';
import { keptBySection } from './axes.ts';
import { withoutLastRemoval, withRemoval } from './input.ts';
import { cancel, enqueue } from './jobs.ts';
import { dropKeptFit, loadPoints, refresh, showScan } from './reconstruct.ts';
import { state, update } from './state.ts';

/** In clip space, where the viewport runs from -1 to 1. */
export type Outline = [x: number, y: number][];

export type SelectionMode = 'replace' | 'add' | 'subtract';

const MASK_SIDE = 1024;

/** A bitmap of the outline's inside by the even-odd rule, so that each point costs one look-up. */
function rasterise(outline: Outline): Uint8Array {
  const mask = new Uint8Array(MASK_SIDE * MASK_SIDE);
  const column = (x: number) =>
    Math.min(Math.max(Math.round(((x + 1) / 2) * MASK_SIDE), 0), MASK_SIDE);
  for (let row = 0; row < MASK_SIDE; row++) {
    const y = (2 * (row + 0.5)) / MASK_SIDE - 1;
    const crossings = outline
      .flatMap(([x0, y0], i) => {
        const [x1, y1] = outline[(i + 1) % outline.length];
        return y0 > y === y1 > y ? [] : [column(x0 + ((y - y0) / (y1 - y0)) * (x1 - x0))];
      })
      .sort((a, b) => a - b);
    for (let i = 0; i < crossings.length; i += 2) {
      mask.fill(1, row * MASK_SIDE + crossings[i], row * MASK_SIDE + crossings[i + 1]);
    }
  }
  return mask;
}

/** Flags the points that a column-major `matrix` projects inside the outline, hidden ones too. */
export function pointsInside(
  positions: Float32Array,
  matrix: number[],
  outline: Outline,
): Uint8Array {
  const mask = rasterise(outline);
  const inside = new Uint8Array(positions.length / 3);
  const project = (i: number, row: number) =>
    matrix[row] * positions[3 * i] +
    matrix[4 + row] * positions[3 * i + 1] +
    matrix[8 + row] * positions[3 * i + 2] +
    matrix[12 + row];
  const cell = (coordinate: number) => Math.floor(((coordinate + 1) / 2) * MASK_SIDE);
  for (let i = 0; i < inside.length; i++) {
    const w = project(i, 3);
    const x = project(i, 0) / w;
    const y = project(i, 1) / w;
    if (w > 0 && Math.abs(x) < 1 && Math.abs(y) < 1)
      inside[i] = mask[cell(y) * MASK_SIDE + cell(x)];
  }
  return inside;
}

/** What a section hides is never selected, since it would be deleted unseen. */
function clearHidden(flags: Uint8Array): void {
  const [positions, kept] = [state.peek().scan?.points?.positions, keptBySection(state.peek())];
  if (!positions || !kept) return;
  const [x, y, z] = kept.normal;
  for (let i = 0; i < flags.length; i++) {
    const along = x * positions[3 * i] + y * positions[3 * i + 1] + z * positions[3 * i + 2];
    if (along < kept.offset) flags[i] = 0;
  }
}

function setSelection(flags: Uint8Array): void {
  clearHidden(flags);
  const selection = new Int32Array(flags.reduce((sum, flag) => sum + flag, 0));
  for (let i = 0, found = 0; i < flags.length; i++) if (flags[i]) selection[found++] = i;
  update({ selection: selection.length > 0 ? selection : undefined });
}

function selectedFlags(points: number): Uint8Array {
  const flags = new Uint8Array(points);
  for (const index of state.peek().selection ?? []) flags[index] = 1;
  return flags;
}

export function select(matrix: number[], outline: Outline, mode: SelectionMode): void {
  const points = state.peek().scan?.points;
  if (!points) return;
  const inside = pointsInside(points.positions, matrix, outline);
  if (mode === 'replace') return setSelection(inside);
  const chosen = mode === 'add' ? 1 : 0;
  setSelection(selectedFlags(inside.length).map((flag, i) => (inside[i] ? chosen : flag)));
}

export function invertSelection(): void {
  const points = state.peek().scan?.points;
  if (points) setSelection(selectedFlags(points.positions.length / 3).map((flag) => 1 - flag));
}

export function selectOnlySeen(): void {
  const { scan, selection } = state.peek();
  if (selection && scan?.points) setSelection(selectedFlags(scan.points.positions.length / 3));
}

/** `change` gets the input as it is when the job's turn comes. */
function changeRemovals(change: (input: Input) => Input | undefined): void {
  cancel('reconstruct', 'lesson');
  enqueue('edit', async (job) => {
    const { scan } = state.peek();
    const input = scan && change(scan.input);
    // The next selection is made on these points, so they cannot wait for their result.
    const edited = input && (await loadPoints(job, input, false, scan.up));
    if (!edited) return;
    dropKeptFit();
    showScan(edited, {});
  });
  refresh();
}

export function deleteSelection(): void {
  if (!state.peek().selection) return;
  changeRemovals((input) => {
    const { selection, scan } = state.peek();
    if (selection && 3 * selection.length === scan?.points?.positions.length) {
      throw new InputError('That would delete every point. Select only those to remove.');
    }
    return selection && withRemoval(input, selection);
  });
}

export function undoDeletion(): void {
  const { scan } = state.peek();
  if (scan && withoutLastRemoval(scan.input)) changeRemovals(withoutLastRemoval);
}
