import { parseArgs, type ParseArgsConfig } from 'node:util';

import { parsePlan, type Plan, PLAN_NAMES, type PlanName, type Spelling } from '../library/plan.ts';
import { InputError } from '../shared/engine/failure.ts';
import { integer, toggle } from '../shared/option-kinds.ts';
import { DEFAULT_SETTINGS, flagOf, parseValue } from '../shared/options.ts';
import { type SectionPlane, sectionPlane } from '../shared/planes.ts';

const SEE_HELP = 'Run "alphasolid --help" for the usage.';

export interface InfoCommand extends Plan {
  name: 'info';
  scans: string[];
  json: boolean;
}

export interface ReconstructCommand extends Plan {
  name: 'reconstruct';
  scans: string[];
  output: string;
  report: string | undefined;
  /** Whether each body gets a file of its own. */
  split: boolean;
  section: SectionPlane | undefined;
}

export interface CompareCommand extends Plan {
  name: 'compare';
  scans: string[];
  reference: string;
  inPlace: boolean;
  json: boolean;
}

export type Command =
  | InfoCommand
  | ReconstructCommand
  | CompareCommand
  | { name: 'serve'; port: number | undefined }
  | { name: 'help' | 'version' };

const DEFAULTS: Partial<Record<PlanName, unknown>> = DEFAULT_SETTINGS;
const isSwitch = (name: PlanName) => typeof DEFAULTS[name] === 'boolean';

/** An option that is on by default has a flag that turns it off. */
function commandLineFlag(name: PlanName): string {
  return DEFAULTS[name] === true ? `no-${flagOf(name)}` : flagOf(name);
}

export const spellFlag: Spelling = (name, value) =>
  `--${commandLineFlag(name)}${value ? ` ${value}` : ''}`;

type Flags = NonNullable<ParseArgsConfig['options']>;

const TEXT = { type: 'string' } as const;
const SWITCH = { type: 'boolean' } as const;

/** The options that decide which points are compared, and how closely. */
export const COMPARE_OPTIONS: PlanName[] = [
  'tolerance',
  'align',
  'table',
  'scale',
  'unit',
  'columns',
  'clean',
  'threads',
];

const flagsOf = (names: PlanName[]): Flags =>
  Object.fromEntries(names.map((name) => [commandLineFlag(name), isSwitch(name) ? SWITCH : TEXT]));

const FLAGS: Record<string, Flags | undefined> = {
  serve: { port: TEXT },
  info: { json: SWITCH, columns: TEXT },
  reconstruct: {
    ...flagsOf(PLAN_NAMES),
    output: { ...TEXT, short: 'o' },
    split: SWITCH,
    section: TEXT,
    report: TEXT,
  },
  compare: { ...flagsOf(COMPARE_OPTIONS), reference: TEXT, 'in-place': SWITCH, json: SWITCH },
};

/** Lenient parsing with checks of its own, since a value such as "-,x,y,z" starts with a dash. */
function readFlags(command: string, options: Flags, args: string[]) {
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const flags = new Map<string, string>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(options, token.name)) {
      throw new InputError(`"${command}" has no option ${token.rawName}. ${SEE_HELP}`);
    }
    const takesValue = options[token.name].type === 'string';
    const hasValue = token.value !== undefined && !token.value.startsWith('--');
    if (takesValue !== hasValue) {
      throw new InputError(
        `${token.rawName} ${takesValue ? 'needs a' : 'takes no'} value. ${SEE_HELP}`,
      );
    }
    flags.set(token.name, token.value ?? '');
  }
  return { flags, positionals };
}

function readPlan(flags: Map<string, string>): Plan {
  return parsePlan((name) => {
    const text = flags.get(commandLineFlag(name));
    return text !== undefined && isSwitch(name) ? toggle.format(!DEFAULTS[name]) : text;
  }, spellFlag);
}

/** Throws InputError. */
export function parseCommand(words: string[]): Command {
  if (words.includes('--help') || words.includes('-h') || words[0] === 'help')
    return { name: 'help' };
  if (words.includes('--version')) return { name: 'version' };
  const [name, ...args] =
    words.length === 0 || words[0].startsWith('-') ? ['serve', ...words] : words;
  const options = Object.hasOwn(FLAGS, name) ? FLAGS[name] : undefined;
  if (!options)
    throw new InputError(
      `"${name}" is not a command. Choose serve, info, reconstruct or compare. ${SEE_HELP}`,
    );

  const { flags, positionals: scans } = readFlags(name, options, args);
  if (name === 'serve') {
    if (scans.length > 0)
      throw new InputError(`"serve" takes no files: drop them on the page. ${SEE_HELP}`);
    const port = flags.get('port');
    return {
      name,
      port: port === undefined ? port : parseValue(integer(0, 65535), '--port', port),
    };
  }
  if (scans.length === 0) throw new InputError(`Name the scan to read. ${SEE_HELP}`);
  const common = { ...readPlan(flags), scans };
  if (name === 'info') return { ...common, name, json: flags.has('json') };
  if (name === 'compare') {
    const reference = flags.get('reference');
    if (reference === undefined)
      throw new InputError('Name the mesh to compare with, such as: --reference part.stl');
    return { ...common, name, reference, inPlace: flags.has('in-place'), json: flags.has('json') };
  }

  const output = flags.get('output');
  if (output === undefined) throw new InputError('Name the file to write, such as: -o part.stl');
  const [report, split, plane] = [flags.get('report'), flags.has('split'), flags.get('section')];
  const section = plane === undefined ? plane : parseValue(sectionPlane, '--section', plane);
  return { ...common, name: 'reconstruct', output, report, split, section };
}
