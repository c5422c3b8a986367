import { signal } from '@preact/signals';
import { useMemo } from 'preact/hooks';

import { formatMeasure } from '../../../shared/verdict.ts';
import { formatNumber } from '../../../shared/wording.ts';
import {
  chosenField,
  deviationMap,
  fieldMap,
  histogram,
  noiseMap,
} from '../../scene/colour-map.ts';
import { shownResult, unitOf } from '../../state/derived.ts';
import { state } from '../../state/state.ts';
import { COLOURS } from '../../viewer/colours.ts';
import type { ColourMap } from '../../viewer/drawables.ts';
import { PALETTES } from '../../viewer/palettes.ts';
import { FaceKey } from '../findings/design.tsx';

const BINS = 41;

/** The colour map's value under the pointer. */
export const probed = signal<number | undefined>(undefined);

interface ScaleProps {
  title: string;
  map: ColourMap;
  format: (value: number) => string;
  ends?: [low: string, high: string];
}

function Scale({ title, map, format, ends = ['', ''] }: ScaleProps) {
  const counts = useMemo(() => histogram(map, BINS), [map.values, map.low, map.high]);
  const most = Math.max(...counts, 1);
  const value = probed.value;
  return (
    <figure class="card legend">
      <figcaption>
        <span>{title}</span>
        <output>{value !== undefined && Number.isFinite(value) && format(value)}</output>
      </figcaption>
      <svg
        viewBox={`0 0 ${BINS} 1`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`Histogram: ${title}`}
      >
        {counts.map((count, bin) => {
          // The rare values at the ends matter most, so no bar is too short to see.
          const height = count > 0 ? Math.max(count / most, 0.04) : 0;
          return <rect key={bin} x={bin + 0.1} y={1 - height} width={0.8} height={height} />;
        })}
      </svg>
      <div
        class="ramp"
        style={{ background: `linear-gradient(90deg, ${PALETTES[map.palette].join()})` }}
      />
      <div class="ends">
        <span>{`${format(map.low)} ${ends[0]}`}</span>
        <span>{`${ends[1]} ${format(map.high)}`}</span>
      </div>
    </figure>
  );
}

function ColourScale() {
  const now = state.value;
  const result = shownResult(now);
  const deviation = deviationMap(now, result);
  if (deviation) {
    const format = (value: number) => (value > 0 ? '+' : '') + formatMeasure(value, unitOf(now));
    return (
      <Scale
        title="Points to surface"
        map={deviation}
        format={format}
        ends={['inside', 'outside']}
      />
    );
  }
  const noise = noiseMap(now);
  if (noise)
    return (
      <Scale title="Noise" map={noise} format={(value) => formatMeasure(value, unitOf(now))} />
    );
  const drawn = fieldMap(now, (result?.mesh ?? now.scan?.points)?.fields ?? []);
  // The histogram is of the points where there are any, since a mesh's vertices lie unevenly.
  const field = drawn && (fieldMap(now, now.scan?.points?.fields ?? []) ?? drawn);
  return field ? (
    <Scale title={chosenField(now) ?? ''} map={field} format={(value) => formatNumber(value, 4)} />
  ) : null;
}

function Key() {
  const { display, results } = state.value;
  const { cleaning, solid } = results;
  const entries = [
    { text: 'Set aside', colour: COLOURS.stray, shown: cleaning?.strays.length },
    { text: 'Not scanned', colour: COLOURS.filled, shown: shownResult(state.value)?.mesh.filled },
    { text: 'Too sparse', colour: COLOURS.doubtful, shown: solid?.figures.doubtful.length },
  ].filter(({ shown }) => shown);
  if (!display.doubts || entries.length === 0) return null;
  return (
    <ul class="card key" aria-label="Key">
      {entries.map(({ text, colour }) => (
        <li key={text}>
          <i style={{ background: colour }} /> {text}
        </li>
      ))}
    </ul>
  );
}

export function Legend() {
  return (
    <div class="legends">
      <FaceKey />
      <Key />
      <ColourScale />
    </div>
  );
}
