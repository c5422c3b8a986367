import { useState } from 'preact/hooks';

import { inScanUnits, type Length } from '../../../shared/lengths.ts';
import {
  type Method,
  methods,
  OPTION_NAMES,
  type OptionName,
  OPTIONS,
} from '../../../shared/options.ts';
import { formatShare } from '../../../shared/wording.ts';
import { Segmented, Slider } from '../../controls/fields.tsx';
import { unitOf } from '../../state/derived.ts';
import { changeSettings } from '../../state/reconstruct.ts';
import { state } from '../../state/state.ts';
import { OptionField } from './option-field.tsx';

const SUITS: Record<Method, string> = {
  apatch: 'Quick, and keeps sharp edges. For machined parts.',
  subdivision: 'The smallest model, with a cage to edit. Slower.',
  implicit: 'Smooth everywhere. For organic shapes.',
};

/** The slider's stops, in shares of the diameter. */
const TOLERANCES = [0.0005, 0.001, 0.0015, 0.0025, 0.0035, 0.005, 0.0075, 0.01, 0.015, 0.02, 0.03];

/** These have a place of their own in the panel. */
const NOT_ADVANCED: OptionName[] = [
  'method',
  'tolerance',
  'holes',
  'unit',
  'columns',
  'align',
  'table',
  'scale',
  'orient',
  'down',
  'toUnit',
];

function ToleranceSlider() {
  const { settings, results } = state.value;
  const [held, setHeld] = useState<number>();
  const diameter = results.cleaning?.diameter ?? 1;
  const { amount, relative, unit } =
    settings.tolerance === 'finest'
      ? ({ amount: results.cleaning?.finest ?? 0 } as Length)
      : settings.tolerance;
  const share = relative
    ? amount
    : (amount * inScanUnits(unit, unitOf(state.value) ?? unit)) / diameter;
  const stop =
    held ??
    Math.max(
      TOLERANCES.findLastIndex((tolerance) => tolerance <= share),
      0,
    );
  const text = formatShare(TOLERANCES[stop]);
  const choose = (chosen: number) => {
    setHeld(undefined);
    changeSettings({ tolerance: { amount: TOLERANCES[chosen], relative: true } });
  };
  return (
    <div class="scale">
      <span>{held === undefined ? 'Closer' : text}</span>
      <Slider
        label="Tolerance, in steps"
        min={0}
        max={TOLERANCES.length - 1}
        step={1}
        value={stop}
        text={text}
        onInput={setHeld}
        onChange={choose}
      />
      <span>Smaller</span>
    </div>
  );
}

export function MainSettings() {
  const { method } = state.value.settings;
  return (
    <>
      <Segmented
        label="Method"
        labels={methods.labels}
        value={method}
        onChange={(chosen) => changeSettings({ method: chosen })}
      />
      <p class="hint">{SUITS[method]}</p>
      <OptionField name="tolerance" />
      <ToleranceSlider />
      <OptionField name="holes" />
    </>
  );
}

export function AdvancedSettings() {
  const { method } = state.value.settings;
  const names = OPTION_NAMES.filter(
    (name) => !NOT_ADVANCED.includes(name) && (OPTIONS[name].method ?? method) === method,
  );
  return (
    <>
      {names.map((name) => (
        <div key={name}>
          <OptionField name={name} />
          <p class="hint">{OPTIONS[name].help}</p>
        </div>
      ))}
    </>
  );
}
