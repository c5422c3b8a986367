import { availableParallelism } from 'node:os';
import { parseArgs, type ParseArgsConfig } from 'node:util';

import { threadsFor } from '../shared/engine/engine.ts';
import { InputError } from '../shared/engine/failure.ts';
import type { UpAxis } from '../shared/io/open.ts';
import { integer, toggle } from '../shared/option-kinds.ts';
import {
  flagOf,
  OPTION_NAMES,
  type OptionName,
  OPTIONS,
  parseSettings,
  parseValue,
  type Settings,
  type Stage,
  stages,
  upAxes,
} from '../shared/options.ts';

const SEE_HELP = 'Run "alphasolid --help" for the usage.';
const MOST_THREADS = 64;

interface Common {
  scans: string[];
  settings: Settings;
  threads: number;
}

export type InfoCommand = Common & { name: 'info'; json: boolean };
export type ReconstructCommand = Common & {
  name: 'reconstruct';
  output: string;
  /** Missing if it is left to the input and the output. */
  stage: Stage | undefined;
  report: string | undefined;
  /** The scan's upward axis, if the user says. */
  up: UpAxis | undefined;
  /** Whether each body gets a file of its own. */
  split: boolean;
  /** The options that are on the command line. */
  given: OptionName[];
};
export type Command =
  | InfoCommand
  | ReconstructCommand
  | { name: 'serve'; port: number | undefined }
  | { name: 'help' | 'version' };

/** An option that is on by default has a flag that turns it off. */
export function commandLineFlag(name: OptionName): string {
  return OPTIONS[name].default === true ? `no-${flagOf(name)}` : flagOf(name);
}

type Flags = NonNullable<ParseArgsConfig['options']>;

const TEXT = { type: 'string' } as const;
const SWITCH = { type: 'boolean' } as const;

const FLAGS: Record<string, Flags | undefined> = {
  serve: { port: TEXT },
  info: { json: SWITCH, columns: TEXT },
  reconstruct: {
    ...Object.fromEntries(
      OPTION_NAMES.map((name) => [
        commandLineFlag(name),
        OPTIONS[name].kind === toggle ? SWITCH : TEXT,
      ]),
    ),
    output: { ...TEXT, short: 'o' },
    stage: TEXT,
    up: TEXT,
    split: SWITCH,
    threads: TEXT,
    report: TEXT,
  },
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

function readSettings(flags: Map<string, string>): Settings {
  const switches = OPTION_NAMES.filter((name) => OPTIONS[name].kind === toggle).map(flagOf);
  const settings = parseSettings((flag) => {
    if (flags.has(`no-${flag}`)) return toggle.format(false);
    return flags.has(flag) && switches.includes(flag) ? toggle.format(true) : flags.get(flag);
  });
  for (const name of OPTION_NAMES) {
    const { method = settings.method } = OPTIONS[name];
    if (flags.has(flagOf(name)) && method !== settings.method) {
      throw new InputError(`--${flagOf(name)} applies only with --method ${method}.`);
    }
  }
  return settings;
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
      `"${name}" is not a command. Choose serve, info or reconstruct. ${SEE_HELP}`,
    );

  const { flags, positionals: scans } = readFlags(name, options, args);
  const number = (flag: string, least: number, most: number) => {
    const text = flags.get(flag);
    return text === undefined ? undefined : parseValue(integer(least, most), `--${flag}`, text);
  };
  if (name === 'serve') {
    if (scans.length > 0)
      throw new InputError(`"serve" takes no files: drop them on the page. ${SEE_HELP}`);
    return { name, port: number('port', 0, 65535) };
  }
  if (scans.length === 0) throw new InputError(`Name the scan to read. ${SEE_HELP}`);
  const threads = number('threads', 1, MOST_THREADS) ?? threadsFor(availableParallelism());
  const common = { scans, threads, settings: readSettings(flags) };
  if (name === 'info') return { ...common, name, json: flags.has('json') };

  const output = flags.get('output');
  if (output === undefined) throw new InputError('Name the file to write, such as: -o part.stl');
  const named = flags.get('stage');
  const stage = named === undefined ? undefined : parseValue(stages, '--stage', named);
  const up = flags.has('up') ? parseValue(upAxes, '--up', flags.get('up') ?? '') : undefined;
  const split = flags.has('split');
  const given = OPTION_NAMES.filter((option) => flags.has(commandLineFlag(option)));
  return {
    ...common,
    name: 'reconstruct',
    output,
    stage,
    report: flags.get('report'),
    up,
    split,
    given,
  };
}
