import { useEffect, useId, useState } from 'preact/hooks';

import { Failure } from '../../../shared/engine/failure.ts';
import { type Choice, toggle } from '../../../shared/option-kinds.ts';
import { formatOption, type OptionName, OPTIONS, parseOption } from '../../../shared/options.ts';
import { Checkbox, Row, Select } from '../../controls/fields.tsx';
import { changeSettings } from '../../state/reconstruct.ts';
import { state } from '../../state/state.ts';

interface OptionProps {
  name: OptionName;
  /** What it means to leave the option empty. */
  unset?: string;
}

/** Empty text gives the default. Throws InputError. */
function commit(name: OptionName, text: string): void {
  changeSettings({ [name]: parseOption(name, text.trim() || undefined) });
}

function TextOption({ name, unset, value }: OptionProps & { value: string }) {
  const { label, help } = OPTIONS[name];
  const [draft, setDraft] = useState<string>();
  const [problem, setProblem] = useState<string>();
  const problemId = useId();
  const reset = () => {
    setDraft(undefined);
    setProblem(undefined);
  };
  useEffect(reset, [value]);
  const submit = (text: string) => {
    try {
      commit(name, text);
      reset();
    } catch (thrown) {
      setProblem(Failure.from(thrown).message);
    }
  };
  return (
    <>
      <Row caption={label} help={help}>
        <input
          type="text"
          aria-label={label}
          aria-invalid={!!problem}
          aria-describedby={problem && problemId}
          placeholder={unset}
          value={draft ?? value}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onChange={(event) => submit(event.currentTarget.value)}
        />
      </Row>
      {problem && (
        <p id={problemId} class="problem" role="alert">
          {problem}
        </p>
      )}
    </>
  );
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
  if (!('labels' in kind)) return <TextOption name={name} unset={unset} value={value} />;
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
