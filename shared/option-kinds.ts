import { type Length, METRES, type Unit } from './lengths.ts';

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
  syntax: '1%|0.05|0.2mm',
  expected: 'a share of the diameter, such as 1%, or a distance, such as 0.05 or 0.2mm',
  parse(text) {
    const relative = text.includes('%');
    const spelt = text.trim().toLowerCase().replace(/[µμ]/, 'u');
    const unit = (Object.keys(METRES) as Unit[]).find((symbol) => spelt.endsWith(symbol));
    const amount = relative
      ? percentage.parse(text)
      : parsePositive(spelt.slice(0, unit && -unit.length));
    return amount === undefined ? undefined : { amount, relative, ...(unit && { unit }) };
  },
  format: ({ amount, relative, unit = '' }) =>
    relative ? percentage.format(amount) : `${amount}${unit}`,
};

/** A length, or a word for the one that the engine finds. */
export function lengthOr<Word extends string>(word: Word): Kind<Length | Word> {
  return {
    syntax: `${length.syntax}|${word}`,
    expected: `${length.expected}, or ${word}`,
    parse: (text) => (text.trim().toLowerCase() === word ? word : length.parse(text)),
    format: (value) => (typeof value === 'string' ? value : length.format(value)),
  };
}

export const finite: Kind<number> = {
  syntax: 'NUMBER',
  expected: 'a number',
  parse: (text) => (text.trim() && Number.isFinite(Number(text)) ? Number(text) : undefined),
  format: String,
};

export const factor: Kind<number> = {
  syntax: 'FACTOR',
  expected: 'a number from 1e-9 to 1e9, such as 25.4',
  parse(text) {
    const value = parsePositive(text) ?? NaN;
    return value >= 1e-9 && value <= 1e9 ? value : undefined;
  },
  format: String,
};

export const direction: Kind<[number, number, number]> = {
  syntax: 'X,Y,Z',
  expected: 'a direction, such as 0,0,-1',
  parse(text) {
    const parts = text.split(',').map((part) => (part.trim() ? Number(part) : NaN));
    const size = Math.hypot(...parts);
    return parts.length === 3 && size > 1e-9 && size < 1e9
      ? [parts[0], parts[1], parts[2]]
      : undefined;
  },
  format: (parts) => parts.join(),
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

/** A rule, or an angle in degrees. */
export type Creases = 'auto' | 'off' | number;

export const creases: Kind<Creases> = {
  syntax: 'auto|off|ANGLE',
  expected: 'auto, off, or an angle above 0 and below 180 degrees, such as 40',
  parse(text) {
    const word = text.trim().toLowerCase();
    if (word === 'auto' || word === 'off') return word;
    const angle = parsePositive(word.replace(/°$/, ''));
    return angle !== undefined && angle < 180 ? angle : undefined;
  },
  format: String,
};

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
