import { type Choice, toggle } from '../../../shared/option-kinds.ts';
import {
  DEFAULT_SETTINGS,
  formatOption,
  type OptionName,
  OPTIONS,
  parseOption,
  unitsOfLengths,
} from '../../../shared/options.ts';
import { Checkbox, Row, Select } from '../../controls/fields.tsx';
import { TextField } from '../../controls/text-field.tsx';
import { changeSettings } from '../../state/reconstruct.ts';
import { state } from '../../state/state.ts';
import { onceUnitIsKnown } from './unit-question.tsx';

interface OptionProps {
  name: OptionName;
  /** What it means to leave the option empty. */
  unset?: string;
}

/** Empty text gives the default. Throws InputError. */
function commit(name: OptionName, text: string) {
  const change = { [name]: parseOption(name, text.trim() || undefined) };
  const needsUnit = unitsOfLengths({ ...DEFAULT_SETTINGS, ...change }).length > 0;
  return onceUnitIsKnown(needsUnit, () => changeSettings(change));
}

/** The control that an option's declaration calls for. */
export function OptionField({ name, unset = 'Automatic' }: OptionProps) {
  const { kind, label, help, default: fallback } = OPTIONS[name];
  const value = formatOption(name, state.value.settings[name]);
  if (kind === toggle) {
    return (
      <Checkbox
        label={label}
        value={!!toggle.parse(value)}
        onChange={(on) => commit(name, toggle.format(on))}
      />
    );
  }
  if (!('labels' in kind))
    return (
      <TextField
        {...{ label, help, value }}
        placeholder={unset}
        onSubmit={(text) => commit(name, text)}
      />
    );
  const labels = {
    ...(fallback === undefined && { '': unset }),
    ...(kind as Choice<string>).labels,
  };
  return (
    <Row caption={label} help={help}>
      <Select<string>
        label={label}
        labels={labels}
        value={value}
        onChange={(text) => commit(name, text)}
      />
    </Row>
  );
}
