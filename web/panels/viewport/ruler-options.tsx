import { useState } from 'preact/hooks';

import { Failure } from '../../../shared/engine/failure.ts';
import { length } from '../../../shared/option-kinds.ts';
import { parseValue } from '../../../shared/options.ts';
import { AXIS_NAMES } from '../../../shared/planes.ts';
import type { Vector } from '../../../shared/stages.ts';
import { Checkbox } from '../../controls/fields.tsx';
import { formatReading, rulerReadings } from '../../scene/legend.ts';
import { axesOf, dot } from '../../state/axes.ts';
import { type Feature, measure, ownReadings } from '../../state/measure.ts';
import { setRulerLength } from '../../state/prepare.ts';
import { type Scan, type State, state, update } from '../../state/state.ts';
import { hovered } from '../../tools/pointing.ts';

function TrueLength() {
  const [problem, setProblem] = useState<string>();
  const submit = (field: HTMLInputElement) => {
    try {
      setRulerLength(parseValue(length, 'The distance', field.value));
      setProblem(undefined);
      field.value = '';
    } catch (thrown) {
      setProblem(Failure.from(thrown).message);
    }
  };
  return (
    <>
      <input
        type="text"
        aria-label="True distance"
        aria-invalid={!!problem}
        placeholder="It is really… 25 mm"
        title="Scales the scan to match"
        onChange={(event) => submit(event.currentTarget)}
      />
      {problem && (
        <span class="problem" role="alert">
          {problem}
        </span>
      )}
    </>
  );
}

/** Such as "circle, diameter 12.0 mm". */
function describe(feature: Feature, now: State): string {
  const readings = ownReadings(feature).slice(0, 1);
  const sizes = readings.map((reading) => formatReading(reading, now).join(' '));
  return [feature.kind, ...sizes.map((size) => size[0].toLowerCase() + size.slice(1))].join(', ');
}

/** What was picked, the lesser readings, and how far a distance runs along each axis. */
function details(now: State): string[] {
  const { readings, ends } = measure(now.ruler);
  const lesser = rulerReadings(now)
    .slice(1)
    .map((reading) => reading.join(' '));
  const kinds = now.ruler.map(({ kind }) => kind).join(' to ');
  if (!ends || readings.length > 1) return [kinds, ...lesser];
  const span = ends[1].map((x, k) => x - ends[0][k]) as Vector;
  const along = axesOf(now).map((axis, k) =>
    formatReading({ name: `Δ${AXIS_NAMES[k]}`, value: Math.abs(dot(axis, span)) }, now).join(
      '\u00a0',
    ),
  );
  return [kinds, ...along];
}

export function RulerOptions({ scan }: { scan: Scan }) {
  const now = state.value;
  const { ruler, snapping } = now;
  const main = rulerReadings(now).at(0);
  const isLength = main && !measure(ruler).readings[0].isAngle;
  const prompt =
    ruler.length === 0 ? 'Click a corner, an edge, a centre or a face.' : 'Click a second one.';
  return (
    <div class="card tool-options ruler-options">
      <div role="status">
        <p>
          {main ? (
            <>
              {main[0]} <strong>{main[1]}</strong>
            </>
          ) : (
            prompt
          )}
        </p>
        <p class="hint">{ruler.length > 0 && details(now).join(' · ')}</p>
      </div>
      <div class="actions">
        {isLength && scan.points && <TrueLength />}
        <Checkbox label="Snap" value={snapping} onChange={(on) => update({ snapping: on })} />
      </div>
      <p class="hint hovered">{hovered.value && `Snaps to: ${describe(hovered.value, now)}`}</p>
    </div>
  );
}
