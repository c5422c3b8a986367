// Every option is declared here once. The flags, the link's parameters and the panel follow from it.
import { InputError } from './engine/failure.ts';
import type { Unit } from './lengths.ts';
import {
  choice,
  creases,
  direction,
  factor,
  integer,
  type Kind,
  lengthOr,
  list,
  percentage,
  toggle,
} from './option-kinds.ts';
import { cutPlane } from './planes.ts';
import type { ArrayRecord } from './stages/records.ts';
import { type Method, methods, type Stage, STAGES } from './stages/table.ts';

export type { Unit } from './lengths.ts';
export { type Method, METHODS, methods, type Stage, STAGES, stages } from './stages/table.ts';

const holes = choice({
  object: 'Close objects',
  auto: 'Close small ones',
  fill: 'Fill all',
  keep: 'Keep all',
});
const tables = choice({ keep: 'Keep', remove: 'Remove' });
export const units = choice({ um: 'µm', mm: 'mm', cm: 'cm', m: 'm', in: 'in', ft: 'ft' });
export const upAxes = choice({ z: 'Z', y: 'Y' });

interface Option<Value> {
  kind: Kind<NonNullable<Value>>;
  default: Value;
  label: string;
  help: string;
  /** The first stage whose result depends on it. */
  stage?: Stage;
  /** The one method that reads it. */
  method?: Method;
}

type Declaration<Value, Default> = Omit<Option<Value>, 'kind' | 'default'> & {
  kind: Kind<Value>;
  default: Default;
};

/** The setting's type is its kind's, and `undefined` too if that is the default. */
function option<Value, const Default extends NoInfer<Value> | undefined>(
  declared: Declaration<Value, Default>,
) {
  return declared as Option<Value | Extract<Default, undefined>>;
}

const DECLARED = {
  method: option({
    kind: methods,
    default: 'apatch',
    stage: 'surface',
    label: 'Method',
    help: 'The kind of smooth surface to fit.',
  }),
  tolerance: option({
    kind: lengthOr('finest'),
    default: { amount: 0.005, relative: true },
    // A fine tolerance has a large scan thinned less.
    stage: 'solid',
    label: 'Tolerance',
    help: "How far a point may lie from the result: in % of the diameter, in the scan's units, or the finest that its noise allows.",
  }),
  vertices: option({
    kind: integer(4, 100_000),
    default: undefined,
    stage: 'surface',
    label: 'Control vertices',
    help: 'The best fit of this size, in place of a tolerance.',
    method: 'subdivision',
  }),
  degree: option({
    kind: integer(1, 4),
    default: 3,
    stage: 'surface',
    label: 'Degree',
    help: 'The degree of the polynomial that is fitted in each cell.',
    method: 'implicit',
  }),
  fieldTolerance: option({
    kind: percentage,
    default: 0.02,
    stage: 'surface',
    label: 'Field tolerance',
    help: "How closely colour and other fields are fitted, in % of each field's range.",
  }),
  holes: option({
    kind: holes,
    default: 'object',
    stage: 'solid',
    label: 'Holes',
    help: 'Where the scan has no points: close an object but not a scene, or close small holes, all or none.',
  }),
  creases: option({
    kind: creases,
    default: 'auto',
    stage: 'reduced',
    label: 'Sharp edges',
    help: 'Creases: where the points show one, nowhere, or where the mesh bends by over an angle.',
  }),
  alpha: option({
    kind: lengthOr('search'),
    default: undefined,
    stage: 'solid',
    label: 'Alpha',
    help: 'One probe radius for the whole scan, in place of the one that follows the spacing. Search finds the smallest that gives one whole body.',
  }),
  clean: option({
    kind: toggle,
    default: true,
    stage: 'solid',
    label: 'Clean the scan',
    help: 'Set strays aside, denoise and thin before building the solid.',
  }),
  unit: option({
    kind: units,
    default: undefined,
    label: 'Unit',
    help: "The unit of the scan's coordinates, for the formats that record one.",
  }),
  columns: option({
    kind: list,
    default: undefined,
    label: 'Columns',
    help: 'What the columns of a text table hold, such as -,x,y,z,pressure. A dash skips one.',
  }),
  align: option({
    kind: toggle,
    default: false,
    stage: 'solid',
    label: 'Views in register',
    help: 'Bring several files, or the scans of one, into register with the first.',
  }),
  table: option({
    kind: tables,
    default: 'keep',
    stage: 'solid',
    label: 'Table',
    help: 'Whether to take away the table or the ground that the object stands on, and close it there.',
  }),
  scale: option({
    kind: factor,
    default: 1,
    stage: 'solid',
    label: 'Scale',
    help: "Multiplies the scan's coordinates. Every other length is meant after that.",
  }),
  cut: option({
    kind: cutPlane,
    default: undefined,
    label: 'Cut',
    help: "Takes away what lies below a plane, in the scan's coordinates, and closes the result there with a flat cap.",
  }),
  orient: option({
    kind: toggle,
    default: false,
    label: 'Own axes',
    help: 'Write the result on its base, square to its faces, with the origin at a corner or on its axis.',
  }),
  down: option({
    kind: direction,
    default: undefined,
    label: 'Down',
    help: 'As --orient, on the face that looks this way.',
  }),
  toUnit: option({
    kind: units,
    default: undefined,
    label: 'Save in',
    help: 'The unit to convert the written file to.',
  }),
};

export type OptionName = keyof typeof DECLARED;
export type OptionValues = { [Name in OptionName]: (typeof DECLARED)[Name]['default'] };

export interface Settings extends OptionValues {
  /** A fit that the user stopped. It is the surface, in place of the one that `method` would reach. */
  kept?: ArrayRecord | undefined;
}

export const OPTIONS: { [Name in OptionName]: Option<OptionValues[Name]> } = DECLARED;
export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

/** `fieldTolerance` is `field-tolerance` as a flag and in a link. */
export function flagOf(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

/** Throws InputError, which calls the value `what`. */
export function parseValue<Value>(kind: Kind<Value>, what: string, text: string): Value {
  const value = kind.parse(text);
  if (value === undefined) throw new InputError(`${what} must be ${kind.expected}, not "${text}".`);
  return value;
}

/** No text gives the default. Throws InputError. */
export function parseOption<Name extends OptionName>(
  name: Name,
  text: string | undefined,
): OptionValues[Name] {
  const { kind, label, default: fallback }: Option<OptionValues[Name]> = OPTIONS[name];
  return text === undefined ? fallback : parseValue(kind, label, text);
}

/** Empty for an option that is not set. */
export function formatOption<Name extends OptionName>(
  name: Name,
  value: OptionValues[Name],
): string {
  const { kind }: Option<OptionValues[Name]> = OPTIONS[name];
  return value === undefined ? '' : kind.format(value);
}

/** Asks for each option's text by its flag. Throws InputError. */
export function parseSettings(textOf: (flag: string) => string | undefined): Settings {
  const entries = OPTION_NAMES.map((name) => [name, parseOption(name, textOf(flagOf(name)))]);
  return Object.fromEntries(entries) as Settings;
}

export const DEFAULT_SETTINGS = parseSettings(() => undefined);

/** The flag and the text of each setting that is not at its default. */
export function formatSettings(settings: Settings): [flag: string, text: string][] {
  return OPTION_NAMES.filter(
    (name) => formatOption(name, settings[name]) !== formatOption(name, DEFAULT_SETTINGS[name]),
  ).map((name) => [flagOf(name), formatOption(name, settings[name])]);
}

/** Of the lengths that were given with a unit of their own. */
export function unitsOfLengths({ tolerance, alpha }: Settings): Unit[] {
  return [tolerance, alpha].flatMap((length) =>
    typeof length === 'object' ? (length.unit ?? []) : [],
  );
}

/** Whether the option can change the result of `stage`. */
export function affects(name: OptionName, stage: Stage): boolean {
  const first = OPTIONS[name].stage;
  return !!first && STAGES.indexOf(first) <= STAGES.indexOf(stage);
}

/** Whether `stage` gives the same result under both, before any cut. */
function sameFit(stage: Stage, a: Settings, b: Settings): boolean {
  if (a.unit !== b.unit && unitsOfLengths(a).length > 0) return false;
  if (a.kept !== b.kept && affects('method', stage)) return false;
  return OPTION_NAMES.every((name) => {
    const isRead = affects(name, stage) && (OPTIONS[name].method ?? a.method) === a.method;
    return !isRead || formatOption(name, a[name]) === formatOption(name, b[name]);
  });
}

export function sameCut(a: Settings, b: Settings): boolean {
  return formatOption('cut', a.cut) === formatOption('cut', b.cut);
}

export function sameResult(stage: Stage, a: Settings, b: Settings): boolean {
  return sameFit(stage, a, b) && sameCut(a, b);
}

/** A stopped fit belongs to the settings that it was begun with, and goes when those change. */
export function withChange(settings: Settings, change: Partial<Settings>): Settings {
  const changed = { ...settings, ...change };
  return sameFit('surface', settings, changed) ? changed : { ...changed, kept: change.kept };
}
