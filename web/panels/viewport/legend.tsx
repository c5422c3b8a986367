import { useMemo } from 'preact/hooks';

import { histogram } from '../../scene/colour-map.ts';
import { colourKey, type ColourScale, colourScale, type KeyEntry } from '../../scene/legend.ts';
import { state } from '../../state/state.ts';
import { probed } from '../../tools/pointing.ts';
import { PALETTES } from '../../viewer/palettes.ts';

const BINS = 41;

export function Scale({ title, map, format, ends, value }: ColourScale & { value?: number }) {
  const counts = useMemo(() => histogram(map, BINS), [map.values, map.low, map.high]);
  const most = Math.max(...counts, 1);
  return (
    <figure class="card legend">
      <figcaption>
        <span>{title}</span>
        <output>{value !== undefined && format(value)}</output>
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
        <span>{ends[0]}</span>
        <span>{ends[1]}</span>
      </div>
    </figure>
  );
}

export function Key({ entries }: { entries: KeyEntry[] }) {
  if (entries.length === 0) return null;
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
  const scale = colourScale(state.value);
  return (
    <div class="legends">
      <Key entries={colourKey(state.value)} />
      {scale && <Scale {...scale} value={probed.value} />}
    </div>
  );
}
