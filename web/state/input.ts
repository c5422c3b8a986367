// How the settings and the user's deletions become the scan that the engine holds.
import type { Input } from '../../library/input.ts';
import type { Settings } from '../../shared/options.ts';
import { changesScan, type Picks, preparationOf, samePreparation } from '../../shared/prepare.ts';
import type { Scan } from './state.ts';

/** All the deletions, with those made after the preparation told as one that was made before it. */
export function removalsBefore({ input, prepared }: Scan): Int32Array[] {
  if (!prepared || input.laterRemovals.length === 0) return input.removals;
  let sources = prepared.sources;
  const removed: number[] = [];
  for (const removal of input.laterRemovals) {
    const gone = new Uint8Array(sources.length);
    for (const index of removal) {
      gone[index] = 1;
      if (sources[index] >= 0) removed.push(sources[index]);
    }
    sources = sources.filter((_, index) => !gone[index]);
  }
  return [...input.removals, Int32Array.from(removed)];
}

/** The scan's own input, unless the settings have moved on. */
export function inputFor(scan: Scan, settings: Settings, picks: Picks[]): Input {
  const { input } = scan;
  const [preparation, { scale }] = [preparationOf(settings, picks), settings];
  if (!samePreparation(preparation, input.preparation))
    return { ...input, removals: removalsBefore(scan), preparation, laterRemovals: [], scale };
  return scale === input.scale ? input : { ...input, scale };
}

export function withRemoval(input: Input, removal: Int32Array): Input {
  return changesScan(input.preparation)
    ? { ...input, laterRemovals: [...input.laterRemovals, removal] }
    : { ...input, removals: [...input.removals, removal] };
}

export function withoutLastRemoval(input: Input): Input | undefined {
  const { removals, laterRemovals } = input;
  if (laterRemovals.length > 0) return { ...input, laterRemovals: laterRemovals.slice(0, -1) };
  return removals.length > 0 ? { ...input, removals: removals.slice(0, -1) } : undefined;
}
