import { signal } from '@preact/signals';

import { AXIS_NAMES } from '../../../shared/planes.ts';
import type { Vector } from '../../../shared/stages.ts';
import { axesOf, dot } from '../../state/axes.ts';
import { state } from '../../state/state.ts';
import { lookFrom } from '../../tools/camera.ts';

const ARM = 28;

/** To the right, up, and towards the eye. */
export const cameraAxes = signal<Vector[]>([]);

/** The axes of a saved file. A click on an end looks from there, as the standard views also do. */
export function Gizmo() {
  if (cameraAxes.value.length === 0) return null;
  const ends = axesOf(state.value).flatMap((axis, k) =>
    [1, -1].map((sign) => {
      const direction = axis.map((x) => sign * x) as Vector;
      const [right, up, near] = cameraAxes.value.map((row) => ARM * dot(row, direction));
      return { name: AXIS_NAMES[k], sign, direction, x: right, y: -up, near };
    }),
  );
  return (
    <svg class="gizmo" viewBox="-40 -40 80 80" aria-hidden>
      {ends
        .sort((a, b) => a.near - b.near)
        .map(({ name, sign, direction, x, y }) => (
          <g
            key={`${sign}${name}`}
            class={sign > 0 ? name : `${name} far`}
            onClick={() => lookFrom(direction)}
          >
            {sign > 0 && <line x2={x} y2={y} />}
            <circle cx={x} cy={y} r={sign > 0 ? 10 : 7} />
            {sign > 0 && (
              <text x={x} y={y}>
                {name.toUpperCase()}
              </text>
            )}
          </g>
        ))}
    </svg>
  );
}
