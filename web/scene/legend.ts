// What explains the picture, as plain data. The screen, a screenshot and the report all draw it.
import { FACE_KINDS, kindCounts } from '../../shared/design.ts';
import { formatSigned } from '../../shared/reference.ts';
import type { Method } from '../../shared/stages/table.ts';
import { formatMeasure, stageSize } from '../../shared/verdict.ts';
import { counted, formatNumber, formatSeconds, formatTo } from '../../shared/wording.ts';
import { formatLength, shownDesign, shownResult, unitOf } from '../state/derived.ts';
import { measure, type Reading } from '../state/measure.ts';
import type { State } from '../state/state.ts';
import { COLOURS } from '../viewer/colours.ts';
import type { ColourMap } from '../viewer/drawables.ts';
import { chosenField, deviationMap, fieldMap, noiseMap, referenceMap } from './colour-map.ts';
import { faceColour } from './design.ts';

export interface ColourScale {
  title: string;
  map: ColourMap;
  format: (value: number) => string;
  ends: [low: string, high: string];
}

export interface KeyEntry {
  text: string;
  colour: string;
}

export type Named = [name: string, value: string];

/** A field is fitted to some hundredths of its range, and shown a little finer. */
const FIELD_STEPS = 200;

function signedScale(title: string, map: ColourMap, state: State): ColourScale {
  const format = (value: number) => formatSigned(value, unitOf(state));
  return { title, map, format, ends: [`${format(map.low)} inside`, `outside ${format(map.high)}`] };
}

function plainScale(title: string, map: ColourMap, format: ColourScale['format']): ColourScale {
  return { title, map, format, ends: [format(map.low), format(map.high)] };
}

export function colourScale(state: State): ColourScale | undefined {
  const result = shownResult(state);
  const deviation = deviationMap(state, result);
  if (deviation) return signedScale('Points to surface', deviation, state);
  const reference = referenceMap(state);
  if (reference) return signedScale('Points to reference', reference, state);
  const noise = noiseMap(state);
  if (noise) return plainScale('Noise', noise, (value) => formatMeasure(value, unitOf(state)));

  const drawn = fieldMap(state, (result?.mesh ?? state.scan?.points)?.fields ?? []);
  if (!drawn) return undefined;
  // The histogram is of the points where there are any, since a mesh's vertices lie unevenly.
  const map = fieldMap(state, state.scan?.points?.fields ?? []) ?? drawn;
  const step = (map.high - map.low) / FIELD_STEPS;
  const title = chosenField(state) ?? '';
  const { origin = 0 } = state.scan?.info?.fieldOrigins?.find(({ name }) => name === title) ?? {};
  return plainScale(title, map, (value) =>
    step > 0 ? formatTo(origin + value, step) : formatNumber(origin + value, 7),
  );
}

function faceKey(state: State): KeyEntry[] {
  const design = shownDesign(state)?.figures;
  if (!design || state.display.colouring !== 'natural') return [];
  const kinds = kindCounts(design).map(([kind, number]) => ({
    text: counted(number, kind, FACE_KINDS[kind]),
    colour: faceColour({ kind }),
  }));
  const unresolved = design.faces.find(({ fellBack }) => fellBack);
  return unresolved ? [...kinds, { text: 'Not resolved', colour: faceColour(unresolved) }] : kinds;
}

export function colourKey(state: State): KeyEntry[] {
  const { display, results } = state;
  const doubts = [
    { text: 'Set aside', colour: COLOURS.stray, shown: results.cleaning?.strays.length },
    { text: 'Not scanned', colour: COLOURS.filled, shown: shownResult(state)?.mesh.filled },
    { text: 'Too sparse', colour: COLOURS.doubtful, shown: results.solid?.figures.doubtful.length },
  ];
  return [...faceKey(state), ...doubts.filter(({ shown }) => display.doubts && shown)];
}

export function formatReading({ name, value, isAngle }: Reading, state: State): Named {
  const diameter = state.scan?.view.diameter ?? 1;
  return [name, isAngle ? `${value.toFixed(1)}°` : formatLength(diameter * value, state)];
}

export function rulerReadings(state: State): Named[] {
  return measure(state.ruler).readings.map((reading) => formatReading(reading, state));
}

/** Nothing until that method has a surface. */
export function methodScores(state: State, method: Method): Named[] {
  const entry = state.comparison[method];
  if (typeof entry !== 'object' || !entry.deviation) return [];
  return [
    ['Size', stageSize(entry.figures)],
    ['Largest error', formatMeasure(entry.deviation.max, unitOf(state))],
    ['RMS error', formatMeasure(entry.deviation.rms, unitOf(state))],
    ['Time to fit', formatSeconds(entry.figures.seconds)],
  ];
}
