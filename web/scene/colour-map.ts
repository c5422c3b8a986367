// Which numbers colour the scene, and over what range. The picture and the legend both ask here.
import { currentComparison, currentFigures, shownResult } from '../state/derived.ts';
import type { State } from '../state/state.ts';
import type { ColourMap } from '../viewer/drawables.ts';
import type { StageResult } from '../worker/service.ts';
import type { FieldView } from '../worker/views.ts';

const FIELD_PREFIX = 'field:';

export function chosenField({ display }: State): string | undefined {
  return display.colouring.startsWith(FIELD_PREFIX)
    ? display.colouring.slice(FIELD_PREFIX.length)
    : undefined;
}

/** The range is that of the scan, where there is one, so that points and surface agree. */
export function fieldMap(state: State, fields: FieldView[]): ColourMap | undefined {
  const named = (field: FieldView) => field.name === chosenField(state);
  const field = fields.find(named);
  if (!field) return undefined;
  const { low, high } = state.scan?.points?.fields.find(named) ?? field;
  return { values: field.values, low, high, palette: 'sequential' };
}

const signedMap = (values: Float32Array, limit: number): ColourMap => ({
  values,
  low: -limit,
  high: limit,
  palette: 'diverging',
});

/** The ends of the palette are the tolerance: of the chosen method, while they are compared. */
export function deviationMap(state: State, result: StageResult | undefined): ColourMap | undefined {
  if (state.display.colouring !== 'deviation' || !result?.deviation) return undefined;
  const { promised } = shownResult(state)?.deviation ?? result.deviation;
  return signedMap(result.deviation.distances, promised);
}

export function referenceMap(state: State): ColourMap | undefined {
  if (state.display.colouring !== 'reference') return undefined;
  const [comparison, figures] = [currentComparison(state), currentFigures(state)];
  return comparison && figures && signedMap(comparison.distances, figures.tolerance);
}

export function noiseMap({ display, results }: State): ColourMap | undefined {
  if (display.colouring !== 'noise' || !results.cleaning) return undefined;
  const { noises, mostNoise } = results.cleaning;
  return { values: noises, low: 0, high: mostNoise, palette: 'sequential' };
}

/** Values past either end count in the last bin on that side. Gaps do not count. */
export function histogram({ values, low, high }: ColourMap, bins: number): number[] {
  const counts = new Array<number>(bins).fill(0);
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    const bin = Math.floor(bins * (high > low ? (value - low) / (high - low) : 0.5));
    counts[Math.min(Math.max(bin, 0), bins - 1)]++;
  }
  return counts;
}
