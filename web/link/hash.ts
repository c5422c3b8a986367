// The part of the state that the page's address holds, and its spelling there.
import { InputError } from '../../shared/engine/failure.ts';
import { choice, type Kind } from '../../shared/option-kinds.ts';
import { formatSettings, parseSettings, parseValue, stages, upAxes } from '../../shared/options.ts';
import { SAMPLE_NAMES, type SampleName } from '../samples.ts';
import { INITIAL_STATE, type Source, type State } from '../state/state.ts';
import type { Colouring } from '../state/view.ts';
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
  format: ({ eye, target }) => [...eye, ...target].map((x) => Number(x.toFixed(3))).join(','),
};

export interface Link {
  sample?: SampleName;
  address?: string;
  packed?: string;
  start: Pick<
    State,
    | 'settings'
    | 'stage'
    | 'display'
    | 'up'
    | 'camera'
    | 'tour'
    | 'comparing'
    | 'sandbox'
    | 'embedded'
  >;
}

/** Throws InputError. */
export function parseHash(hash: string): Link {
  const given = new URLSearchParams(hash.replace(/^#/, ''));
  const text = (name: string) => given.get(name) ?? undefined;
  const read = <Value>(name: string, kind: Kind<Value>) => {
    const spelt = text(name);
    return spelt === undefined ? undefined : parseValue(kind, `"${name}"`, spelt);
  };
  try {
    const step = read('tour', oneOf(STEP_NAMES));
    const { display, stage, up } = INITIAL_STATE;
    return {
      sample: read('sample', oneOf(SAMPLE_NAMES)),
      address: text('scan'),
      packed: text('model'),
      start: {
        settings: parseSettings(text),
        stage: read('stage', viewStages) ?? stage,
        display: {
          ...display,
          shading: read('shading', shadings) ?? display.shading,
          colouring: read('colour', colouring) ?? display.colouring,
        },
        up: read('up', upAxes) ?? up,
        camera: read('camera', pose),
        tour: step && { step },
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
function sourceParameter(source: Source): Parameter {
  if (source.kind === 'sample') return ['sample', source.name];
  return source.kind === 'link' ? ['model', source.packed] : ['scan', source.address];
}

function viewParameters(state: State): Parameter[] {
  const { stage, display, up, camera, tour, comparing } = state;
  const initial = INITIAL_STATE;
  return [
    ...formatSettings(state.settings),
    ['stage', stage !== initial.stage && stage],
    ['shading', display.shading !== initial.display.shading && display.shading],
    ['colour', display.colouring !== initial.display.colouring && display.colouring],
    ['up', up !== initial.up && up],
    ['camera', camera && pose.format(camera)],
    ['tour', tour?.step],
    ['compare', comparing],
  ];
}

/** Without the `#`. What is at its default is left out. */
export function formatHash(state: State, source = state.scan?.input.source): string {
  const parameters: Parameter[] = [
    ['sandbox', state.sandbox],
    ['embed', state.embedded],
    // The source comes last, since a packed model is long and hides what follows it.
    ...(source ? [...viewParameters(state), sourceParameter(source)] : []),
  ];
  const encode = (value: string) =>
    encodeURIComponent(value).replace(/%2C|%2F|%3A/g, decodeURIComponent);
  return parameters
    .flatMap(([name, value]) => (value === true ? name : value ? `${name}=${encode(value)}` : []))
    .join('&');
}
