// The part of the state that the page's address holds, and its spelling there.
import type { Source } from '../../library/input.ts';
import { InputError } from '../../shared/engine/failure.ts';
import { choice, direction, finite, type Kind } from '../../shared/option-kinds.ts';
import { formatSettings, parseSettings, parseValue, stages, upAxes } from '../../shared/options.ts';
import { AXIS_NAMES } from '../../shared/planes.ts';
import { SAMPLE_NAMES, type SampleName } from '../samples.ts';
import { INITIAL_STATE, type State } from '../state/state.ts';
import type { Colouring, Display, Section, Up } from '../state/view.ts';
import { STEP_NAMES } from '../tour/steps.ts';
import type { Pose } from '../viewer/drawables.ts';

export const viewStages = choice({ points: 'Points', ...stages.labels });
export const shadings = choice({
  smooth: 'Smooth',
  flat: 'Flat',
  wireframe: 'Wire',
  stripes: 'Stripes',
});

function oneOf<Name extends string>(names: readonly Name[]): Kind<Name> {
  return choice(
    Object.fromEntries<string>(names.map((name) => [name, name])) as Record<Name, string>,
  );
}

const plainColourings = oneOf([
  'natural',
  'plain',
  'deviation',
  'noise',
  'patches',
  'views',
] as const);
const colouring: Kind<Colouring> = {
  ...plainColourings,
  expected: `${plainColourings.expected}, field:NAME`,
  parse: (text) => (text.startsWith('field:') ? (text as Colouring) : plainColourings.parse(text)),
  format: String,
};

const pose: Kind<Pose> = {
  syntax: 'X,Y,Z,X,Y,Z',
  expected: 'six numbers: the eye, then the point that it looks at',
  parse(text) {
    const numbers = text.split(',').map(Number);
    const [a, b, c, d, e, f] = numbers;
    const usable = numbers.length === 6 && numbers.every((x) => Math.abs(x) < 1e3);
    return usable && Math.hypot(a - d, b - e, c - f) > 0
      ? { eye: [a, b, c], target: [d, e, f] }
      : undefined;
  },
  format: ({ eye, target }) => [...eye, ...target].map((x) => Number(x.toFixed(6))).join(','),
};

const upward: Kind<Up> = {
  syntax: `${upAxes.syntax}|${direction.syntax}`,
  expected: `${upAxes.expected}, or ${direction.expected}`,
  parse: (text) => upAxes.parse(text) ?? direction.parse(text),
  format: String,
};

const AXES = [...AXIS_NAMES, 'level'];

const section: Kind<Section> = {
  syntax: 'AXIS,PLACE[,flipped]',
  expected: 'an axis and a place along it, such as z,0.1 or z,0.1,flipped',
  parse(text) {
    const [, axis = '', place = '', flipped] =
      /^([xyz]|level),([^,]+)(,flipped)?$/.exec(text) ?? [];
    const position = finite.parse(place);
    if (position === undefined) return undefined;
    return { axis: AXES.indexOf(axis) as Section['axis'], position, flipped: !!flipped };
  },
  format: ({ axis, position, flipped }) =>
    `${AXES[axis]},${Number(position.toFixed(6))}${flipped ? ',flipped' : ''}`,
};

type Tick = {
  [Name in keyof Display]: Display[Name] extends boolean ? Name : never;
}[keyof Display];

const TICKS = Object.entries(INITIAL_STATE.display).flatMap(([name, value]) =>
  typeof value === 'boolean' ? (name as Tick) : [],
);

const ticks: Kind<Tick[]> = {
  syntax: 'LIST',
  expected: `some of ${TICKS.join(', ')}`,
  parse(text) {
    const named = text.split(',').map((name) => TICKS.find((tick) => tick === name));
    return named.every((tick) => tick !== undefined) ? named : undefined;
  },
  format: (named) => named.join(),
};

/** More would not fit in a file's name. */
const MOST_NAME_CHARACTERS = 100;

type Viewed = 'stage' | 'display' | 'camera' | 'orthographic' | 'section' | 'tour' | 'comparing';

export interface Link {
  sample?: SampleName;
  address?: string;
  packed?: string;
  /** Of the packed model. */
  name?: string;
  /** `up` is left to the scan unless the link gives it. */
  start: Pick<State, Viewed | 'settings' | 'sandbox' | 'embedded'> & Partial<Pick<State, 'up'>>;
}

/** Mail and chat programs take the punctuation after a link for part of it. */
function withoutPunctuation(hash: string): string {
  const count = (bracket: string) => hash.split(bracket).length;
  const endsStray =
    /([.,;:!?'"\]>]|%22|%3E)$/.exec(hash) ?? (count(')') > count('(') && /\)$/.exec(hash));
  return endsStray ? withoutPunctuation(hash.slice(0, endsStray.index)) : hash;
}

/** Throws InputError. */
export function parseHash(hash: string): Link {
  const given = new URLSearchParams(withoutPunctuation(hash).replace(/^#/, ''));
  const text = (name: string) => given.get(name) ?? undefined;
  const read = <Value>(name: string, kind: Kind<Value>) => {
    const spelt = text(name);
    return spelt === undefined ? undefined : parseValue(kind, `"${name}"`, spelt);
  };
  try {
    const step = read('tour', oneOf(STEP_NAMES));
    const { display, stage } = INITIAL_STATE;
    const up = read('up', upward);
    const ticked = (name: string, isOn: boolean) =>
      Object.fromEntries((read(name, ticks) ?? []).map((tick) => [tick, isOn]));
    return {
      sample: read('sample', oneOf(SAMPLE_NAMES)),
      address: text('scan'),
      packed: text('model'),
      name: text('name')?.slice(0, MOST_NAME_CHARACTERS),
      start: {
        settings: parseSettings(text),
        stage: read('stage', viewStages) ?? stage,
        display: {
          ...display,
          ...ticked('show', true),
          ...ticked('hide', false),
          shading: read('shading', shadings) ?? display.shading,
          colouring: read('colour', colouring) ?? display.colouring,
        },
        ...(up && { up }),
        camera: read('camera', pose),
        orthographic: given.has('orthographic'),
        section: read('section', section),
        tour: step && { step, value: read('value', finite), patch: read('patch', finite) },
        comparing: given.has('compare'),
        sandbox: given.has('sandbox'),
        embedded: given.has('embed'),
      },
    };
  } catch (thrown) {
    if (!(thrown instanceof InputError)) throw thrown;
    throw new InputError(`This link cannot be opened. ${thrown.message}`);
  }
}

type Parameter = [name: string, value: string | boolean | undefined];

/** A dropped file has no address, so a link can hold only how it is viewed. */
function sourceParameters(source: Source): Parameter[] {
  if (source.kind === 'sample') return [['sample', source.name]];
  if (source.kind === 'files') return [['scan', source.address]];
  return source.kind === 'link'
    ? [
        ['name', source.name],
        ['model', source.packed],
      ]
    : [];
}

function viewParameters(state: State, usualUp: State['up'] | undefined): Parameter[] {
  const { stage, display, up, camera, tour, comparing } = state;
  const initial = INITIAL_STATE;
  const ticked = (isOn: boolean) =>
    ticks.format(TICKS.filter((tick) => display[tick] === isOn && initial.display[tick] !== isOn));
  // A colouring that no link can name needs a file that only this page has.
  const colour =
    display.colouring !== initial.display.colouring && colouring.parse(display.colouring);
  return [
    ['stage', stage !== initial.stage && stage],
    ['shading', display.shading !== initial.display.shading && display.shading],
    ['colour', colour],
    ['show', ticked(true)],
    ['hide', ticked(false)],
    ['up', String(up) !== String(usualUp) && upward.format(up)],
    ['camera', camera && pose.format(camera)],
    ['orthographic', state.orthographic],
    ['section', state.section && section.format(state.section)],
    ['tour', tour?.step],
    ['value', tour?.value?.toString()],
    ['patch', tour?.patch?.toString()],
    ['compare', comparing],
  ];
}

function joined(parameters: Parameter[]): string {
  const escaped = (sign: string) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  const encode = (value: string) =>
    encodeURIComponent(value)
      .replace(/%2C|%2F|%3A/g, decodeURIComponent)
      .replace(/[()]|[.,:!']$/g, escaped);
  return parameters
    .flatMap(([name, value]) => (value === true ? name : value ? `${name}=${encode(value)}` : []))
    .join('&');
}

/** How the scan is looked at, and nothing else. */
export function formatView(state: State): string {
  return joined(viewParameters(state, undefined));
}

/** Without the `#`. What is at its default is left out. */
export function formatHash(state: State, source = state.scan?.input.source): string {
  const { scan, sandbox, embedded, settings } = state;
  const own = source === scan?.input.source ? scan : undefined;
  const stated = own?.info?.up ?? INITIAL_STATE.up;
  const usualUp = (own?.up ?? stated) === stated ? stated : undefined;
  // The source comes last, since a packed model is long and hides what follows it.
  const work = source
    ? [...formatSettings(settings), ...viewParameters(state, usualUp), ...sourceParameters(source)]
    : [];
  return joined([['sandbox', sandbox], ['embed', embedded], ...work]);
}
