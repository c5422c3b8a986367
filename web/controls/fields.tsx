import type { ComponentChildren } from 'preact';
import { useId } from 'preact/hooks';

interface FieldProps<Value> {
  label: string;
  value: Value;
  onChange: (value: Value) => void;
}

type ChoiceProps<Name extends string> = FieldProps<Name> & {
  labels: Partial<Record<Name, string>>;
};

function entries<Name extends string>(labels: Partial<Record<Name, string>>) {
  return Object.entries(labels) as [Name, string][];
}

/** Radio buttons that look like one bar. The label is read out but not shown. */
export function Segmented<Name extends string>({
  label,
  labels,
  value,
  onChange,
  detailOf,
}: ChoiceProps<Name> & { detailOf?: (name: Name) => string }) {
  const group = useId();
  return (
    <div class="segmented" role="radiogroup" aria-label={label}>
      {entries(labels).map(([name, text]) => (
        <label key={name}>
          <input
            type="radio"
            name={group}
            checked={name === value}
            onChange={() => onChange(name)}
          />
          <span>
            {text} {detailOf && <small>{detailOf(name)}</small>}
          </span>
        </label>
      ))}
    </div>
  );
}

export function Select<Name extends string>({ label, labels, value, onChange }: ChoiceProps<Name>) {
  return (
    <select
      aria-label={label}
      value={value}
      onChange={(event) => onChange(event.currentTarget.value as Name)}
    >
      {entries(labels).map(([name, text]) => (
        <option key={name} value={name}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Checkbox({ label, value, onChange }: FieldProps<boolean>) {
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        checked={value}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

interface SliderProps extends FieldProps<number> {
  min: number;
  max: number;
  step: number;
  /** What the value means, for a screen reader. */
  text?: string;
}

export function Slider({ label, text, onChange, ...range }: SliderProps) {
  return (
    <input
      type="range"
      aria-label={label}
      aria-valuetext={text}
      {...range}
      onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
    />
  );
}

interface RowProps {
  caption: string;
  help?: string;
  children: ComponentChildren;
}

/** A caption beside a control that carries its own label. */
export function Row({ caption, help, children }: RowProps) {
  return (
    <div class="row" title={help}>
      <span aria-hidden>{caption}</span>
      {children}
    </div>
  );
}
