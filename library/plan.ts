// What a program or a command line asks for, checked before any work is spent on it.
import { InputError } from '../shared/engine/failure.ts';
import type { OpenedModel, OpenedScan, UpAxis } from '../shared/io/open.ts';
import { inScanUnits } from '../shared/lengths.ts';
import { integer, type Kind } from '../shared/option-kinds.ts';
import {
  affects,
  flagOf,
  OPTION_NAMES,
  type OptionName,
  OPTIONS,
  parseSettings,
  parseValue,
  type Settings,
  unitsOfLengths,
  upAxes,
} from '../shared/options.ts';
import { type Stage, stageOfModel, stages } from '../shared/stages/table.ts';

const MOST_THREADS = 64;

/** The options that are about the run, and so are no settings. */
const RUN_OPTIONS = { stage: stages, up: upAxes, threads: integer(1, MOST_THREADS) };

export type PlanName = OptionName | keyof typeof RUN_OPTIONS;
export const PLAN_NAMES = [...OPTION_NAMES, ...Object.keys(RUN_OPTIONS)] as PlanName[];

export interface Plan {
  settings: Settings;
  /** The settings that the user gave. */
  given: OptionName[];
  // These are missing where they are left to the input, the output or the machine.
  stage: Stage | undefined;
  up: UpAxis | undefined;
  threads: number | undefined;
}

/** How a front end writes an option in its messages, such as `--method implicit`. */
export type Spelling = (name: PlanName, value?: string) => string;

/** Throws InputError. */
export function parsePlan(textOf: (name: PlanName) => string | undefined, spell: Spelling): Plan {
  const given = OPTION_NAMES.filter((name) => textOf(name) !== undefined);
  const texts = new Map(given.map((name) => [flagOf(name), textOf(name)]));
  const settings = parseSettings((flag) => texts.get(flag));
  for (const name of given) {
    const { method = settings.method } = OPTIONS[name];
    if (method !== settings.method)
      throw new InputError(`${spell(name)} applies only with ${spell('method', method)}.`);
  }
  const read = <Value>(name: PlanName, kind: Kind<Value>) => {
    const text = textOf(name);
    return text === undefined ? undefined : parseValue(kind, spell(name), text);
  };
  return {
    settings,
    given,
    stage: read('stage', RUN_OPTIONS.stage),
    up: read('up', RUN_OPTIONS.up),
    threads: read('threads', RUN_OPTIONS.threads),
  };
}

type Opened = OpenedScan | OpenedModel;

/** A design has no other stage. A surface can still be given faces. */
export function stageFor({ stage }: Plan, opened: Opened, usual: Stage): Stage {
  return stage ?? (opened.kind === 'model' && stageOfModel(opened) === 'cad' ? 'cad' : usual);
}

/** Throws InputError if a length has a unit and the scan has none. */
export function checkUnits({ settings }: Plan, opened: Opened): void {
  for (const unit of [settings.toUnit, ...unitsOfLengths(settings)])
    inScanUnits(unit, settings.unit ?? opened.unit);
}

/** Why a run up to this stage cannot use the option, if it cannot. */
export function whyIdle(name: OptionName, opened: Opened, stage: Stage): string | undefined {
  const shapesResult = !!OPTIONS[name].stage;
  if (opened.kind === 'model')
    return shapesResult || name === 'columns' ? 'a model is converted as it was fitted' : undefined;
  if (name === 'fieldTolerance')
    return opened.input.fields.length === 0 ? 'the scan has no colour or other field' : undefined;
  return shapesResult && !affects(name, stage)
    ? `the ${stage} stage comes before it is used`
    : undefined;
}

/** The engine's messages name an option by its flag, in brackets. This names it another way. */
export function respell(text: string, spell: (name: OptionName) => string): string {
  return text.replace(/ \(--([a-z-]+)\)/g, (whole, flag) => {
    const name = OPTION_NAMES.find((option) => flagOf(option) === flag);
    return name ? spell(name) : whole;
  });
}
