import { toleranceOf } from '../../../shared/finest-tolerance.ts';
import {
  formatOption,
  type Method,
  methods,
  OPTION_NAMES,
  type OptionName,
  OPTIONS,
  parseOption,
} from '../../../shared/options.ts';
import { withUnit } from '../../../shared/verdict.ts';
import { formatNumber } from '../../../shared/wording.ts';
import { Segmented } from '../../controls/fields.tsx';
import { unitOf } from '../../state/derived.ts';
import { changeSettings } from '../../state/reconstruct.ts';
import { state } from '../../state/state.ts';
import { OptionField } from './option-field.tsx';

const SUITS: Record<Method, string> = {
  apatch: 'Quick, and keeps sharp edges. For machined parts.',
  subdivision: 'The smallest model, with a cage to edit. Slower.',
  implicit: 'Smooth everywhere. For organic shapes.',
};

/** By the tolerance that each stands for. */
const PRESETS = { '1.5%': 'Draft', '0.5%': 'Standard', '0.2%': 'Fine', finest: 'Finest' };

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
  'cut',
  'orient',
  'down',
  'toUnit',
];

function TolerancePresets() {
  const { settings, results } = state.value;
  const [unit, chosen] = [unitOf(state.value), formatOption('tolerance', settings.tolerance)];
  const lengthOf = (preset: string) =>
    results.cleaning && toleranceOf(parseOption('tolerance', preset), results.cleaning, unit);
  // On a noisy scan, Fine would ask for more than Finest.
  const offered = Object.entries(PRESETS).filter(
    ([preset, name]) =>
      name !== 'Fine' || preset === chosen || (lengthOf(preset) ?? 0) >= (lengthOf('finest') ?? 0),
  );
  const detailOf = (preset: string) => {
    const length = lengthOf(preset);
    return length ? withUnit(formatNumber(length, 2), unit) : '–';
  };
  return (
    <Segmented<string>
      label="Tolerance presets"
      labels={Object.fromEntries(offered)}
      detailOf={detailOf}
      value={chosen}
      onChange={(preset) => changeSettings({ tolerance: parseOption('tolerance', preset) })}
    />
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
      <TolerancePresets />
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
