// Every option is declared here once. The flags, the link's parameters and the panel follow from it.
import { InputError } from './engine/failure.ts';
import type { Length } from './lengths.ts';
import {
  choice,
  creases,
  type Creases,
  direction,
  factor,
  integer,
  type Kind,
  length,
  list,
  percentage,
  toggle,
} from './option-kinds.ts';

export const stages = choice({
  solid: 'Solid',
  reduced: 'Reduced',
  surface: 'Surface',
  cad: 'CAD',
});
export const methods = choice({
  apatch: 'A-patches',
  subdivision: 'Subdivision',
  implicit: 'Implicit',
});
const holes = choice({
  object: 'Close objects',
  auto: 'Close small ones',
  fill: 'Fill all',
  keep: 'Keep all',
});
const tables = choice({ keep: 'Keep', remove: 'Remove' });
export const units = choice({ um: 'µm', mm: 'mm', cm: 'cm', m: 'm', in: 'in', ft: 'ft' });
export const upAxes = choice({ z: 'Z', y: 'Y' });

export type Stage = keyof typeof stages.labels;
export type Method = keyof typeof methods.labels;
export type Unit = keyof typeof units.labels;

export const STAGES = Object.keys(stages.labels) as Stage[];
export const METHODS = Object.keys(methods.labels) as Method[];

export interface Settings {
  method: Method;
  tolerance: Length;
  vertices: number | undefined;
  degree: number;
  fieldTolerance: number;
  holes: keyof typeof holes.labels;
  creases: Creases;
  alpha: Length | undefined;
  clean: boolean;
  unit: Unit | undefined;
  columns: string | undefined;
  align: boolean;
  table: keyof typeof tables.labels;
  scale: number;
  orient: boolean;
  down: [x: number, y: number, z: number] | undefined;
  toUnit: Unit | undefined;
}

export type OptionName = keyof Settings;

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

export const OPTIONS: { [Name in OptionName]: Option<Settings[Name]> } = {
  method: {
    kind: methods,
    default: 'apatch',
    stage: 'surface',
    label: 'Method',
    help: 'The kind of smooth surface to fit.',
  },
  tolerance: {
    kind: length,
    default: { amount: 0.005, relative: true },
    stage: 'reduced',
    label: 'Tolerance',
    help: "How far a point may lie from the result: in % of the diameter, or in the scan's units.",
  },
  vertices: {
    kind: integer(4, 100_000),
    default: undefined,
    stage: 'surface',
    label: 'Control vertices',
    help: 'The best fit of this size, in place of a tolerance.',
    method: 'subdivision',
  },
  degree: {
    kind: integer(1, 4),
    default: 3,
    stage: 'surface',
    label: 'Degree',
    help: 'The degree of the polynomial that is fitted in each cell.',
    method: 'implicit',
  },
  fieldTolerance: {
    kind: percentage,
    default: 0.02,
    stage: 'surface',
    label: 'Field tolerance',
    help: "How closely colour and other fields are fitted, in % of each field's range.",
  },
  holes: {
    kind: holes,
    default: 'object',
    stage: 'solid',
    label: 'Holes',
    help: 'Where the scan has no points: close an object but not a scene, or close small holes, all or none.',
  },
  creases: {
    kind: creases,
    default: 'auto',
    stage: 'reduced',
    label: 'Sharp edges',
    help: 'Creases: where the points show one, nowhere, or where the mesh bends by over an angle.',
  },
  alpha: {
    kind: length,
    default: undefined,
    stage: 'solid',
    label: 'Alpha',
    help: 'One probe radius for the whole scan, in place of the one that follows the spacing.',
  },
  clean: {
    kind: toggle,
    default: true,
    stage: 'solid',
    label: 'Clean the scan',
    help: 'Set strays aside, denoise and thin before building the solid.',
  },
  unit: {
    kind: units,
    default: undefined,
    label: 'Unit',
    help: "The unit of the scan's coordinates, for the formats that record one.",
  },
  columns: {
    kind: list,
    default: undefined,
    label: 'Columns',
    help: 'What the columns of a text table hold, such as -,x,y,z,pressure. A dash skips one.',
  },
  align: {
    kind: toggle,
    default: false,
    stage: 'solid',
    label: 'Views in register',
    help: 'Bring several files, or the scans of one, into register with the first.',
  },
  table: {
    kind: tables,
    default: 'keep',
    stage: 'solid',
    label: 'Table',
    help: 'Whether to take away the table or the ground that the object stands on, and close it there.',
  },
  scale: {
    kind: factor,
    default: 1,
    stage: 'solid',
    label: 'Scale',
    help: "Multiplies the scan's coordinates. Every other length is meant after that.",
  },
  orient: {
    kind: toggle,
    default: false,
    label: 'Own axes',
    help: 'Write the result on its base, square to its faces, with the origin at a corner or on its axis.',
  },
  down: {
    kind: direction,
    default: undefined,
    label: 'Down',
    help: 'As --orient, on the face that looks this way.',
  },
  toUnit: {
    kind: units,
    default: undefined,
    label: 'Save in',
    help: 'The unit to convert the written file to.',
  },
};

export const OPTION_NAMES = Object.keys(OPTIONS) as OptionName[];

/** `fieldTolerance` is `field-tolerance` as a flag and in a link. */
export function flagOf(name: OptionName): string {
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
): Settings[Name] {
  const option: Option<Settings[Name]> = OPTIONS[name];
  return text === undefined ? option.default : parseValue(option.kind, option.label, text);
}

/** Empty for an option that is not set. */
export function formatOption<Name extends OptionName>(name: Name, value: Settings[Name]): string {
  const option: Option<Settings[Name]> = OPTIONS[name];
  return value === undefined ? '' : option.kind.format(value);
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

/** Whether `stage` gives the same result under both. */
export function sameResult(stage: Stage, a: Settings, b: Settings): boolean {
  if (a.unit !== b.unit && (a.tolerance.unit ?? a.alpha?.unit)) return false;
  return OPTION_NAMES.every((name) => {
    const option = OPTIONS[name];
    const reached = option.stage && STAGES.indexOf(option.stage) <= STAGES.indexOf(stage);
    const read = reached && (option.method ?? a.method) === a.method;
    return !read || formatOption(name, a[name]) === formatOption(name, b[name]);
  });
}
