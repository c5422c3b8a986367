import type { ComponentChildren } from 'preact';

import type { Unit } from '../../../shared/lengths.ts';
import { units } from '../../../shared/options.ts';
import { formatMeasure } from '../../../shared/verdict.ts';
import { Button } from '../../controls/buttons.tsx';
import { unitOf } from '../../state/derived.ts';
import { changeSettings } from '../../state/reconstruct.ts';
import { state } from '../../state/state.ts';

/** Does `apply` at once if it can, and else gives the question whose answer it waits for. */
export function onceUnitIsKnown(needsUnit: boolean, apply: () => void): ComponentChildren {
  const now = state.peek();
  if (!needsUnit || unitOf(now)) {
    apply();
    return undefined;
  }
  const diameter = now.results.cleaning?.diameter ?? now.scan?.view.diameter ?? 1;
  const answer = (unit: Unit) => {
    changeSettings({ unit });
    apply();
  };
  return (
    <div class="unit-question" role="group" aria-label="The scan's unit">
      <p role="alert">The file does not give its unit. How far across is the scan?</p>
      <div class="actions">
        {(Object.keys(units.labels) as Unit[]).map((unit) => (
          <Button key={unit} label={formatMeasure(diameter, unit)} onClick={() => answer(unit)} />
        ))}
      </div>
    </div>
  );
}
