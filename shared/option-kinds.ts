/** How one kind of value is spelt on the command line, in a link and in a form. */
export interface Kind<Value> {
  /** What to type, as in `--help`. */
  syntax: string;
  /** What is accepted, as it completes "must be ...". */
  expected: string;
  /** Gives undefined for text that is not such a value. */
  parse(text: string): Value | undefined;
  format(value: Value): string;
}

/** A share of the scan's diameter, or a distance in the scan's units. */
export interface Length {
  amount: number;
  relative: boolean;
}

function parsePositive(text: string): number | undefined {
  const spelt = text.trim().replace(',', '.');
  const value = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(spelt) ? Number(spelt) : NaN;
  return value > 0 && Number.isFinite(value) ? value : undefined;
}

/** Drops the error of scaling by a hundred, so that 0.7% is 0.007 and back. */
const tidy = (value: number) => Number(value.toPrecision(15));

export const percentage: Kind<number> = {
  syntax: '2%',
  expected: 'a percentage above 0 and up to 100, such as 2%',
  parse(text) {
    const percent = text.trim().endsWith('%') ? parsePositive(text.replace('%', '')) : undefined;
    return percent !== undefined && percent <= 100 ? tidy(percent / 100) : undefined;
  },
  format: (share) => `${tidy(100 * share)}%`,
};

export const length: Kind<Length> = {
  syntax: '1%|0.05',
  expected: "a share of the diameter, such as 1%, or a distance in the scan's units, such as 0.05",
  parse(text) {
    const relative = text.includes('%');
    const amount = relative ? percentage.parse(text) : parsePositive(text);
    return amount === undefined ? undefined : { amount, relative };
  },
  format: ({ amount, relative }) => (relative ? percentage.format(amount) : String(amount)),
};

export function integer(least: number, most: number): Kind<number> {
  return {
    syntax: 'N',
    expected: `a whole number from ${least} to ${most}`,
    parse(text) {
      const value = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
      return value >= least && value <= most ? value : undefined;
    },
    format: String,
  };
}

export interface Choice<Name extends string> extends Kind<Name> {
  labels: Record<Name, string>;
}

export function choice<Name extends string>(labels: Record<Name, string>): Choice<Name> {
  const names = Object.keys(labels) as Name[];
  return {
    labels,
    syntax: names.join('|'),
    expected: `one of ${names.join(', ')}`,
    parse: (text) => names.find((name) => name === text.trim().toLowerCase()),
    format: (name) => name,
  };
}

export const toggle: Kind<boolean> = {
  syntax: '',
  expected: 'on or off',
  parse: (text) => (text === 'on' ? true : text === 'off' ? false : undefined),
  format: (on) => (on ? 'on' : 'off'),
};

export const list: Kind<string> = {
  syntax: 'LIST',
  expected: 'a list of names',
  parse: (text) => text.trim() || undefined,
  format: (text) => text,
};
