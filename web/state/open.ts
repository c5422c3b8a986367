// Opens a scan or a model. The work on the page is replaced only once the new one has proved usable.
import { type Edits, inputOf, type Source } from '../../library/input.ts';
import { cleanScan } from '../../library/pipeline.ts';
import { OPTION_NAMES, type Settings, withChange } from '../../shared/options.ts';
import { type SampleName, SAMPLES } from '../samples.ts';
import { usualStage } from './derived.ts';
import { fetchScan } from './fetch-scan.ts';
import { filesOf, withOwnCopies } from './file-copies.ts';
import { removalsBefore } from './input.ts';
import { cancel, cancelOpening, type Job, tryOpening } from './jobs.ts';
import { loadPoints, refresh } from './reconstruct.ts';
import { INITIAL_STATE, type Message, type State, state, update } from './state.ts';

/** What should differ from a fresh start, such as a link's settings and camera. */
export type Start = Partial<State>;

/** Deletions that were made before, and the number of points that they were made on, if known. */
export interface EarlierEdits extends Edits {
  points?: number | undefined;
}

/** A model has no other stage, and nothing to compare or take apart. */
const MODEL_ONLY: Start = { comparing: false, tour: undefined };

const EDITS_LEFT: Message = {
  tone: 'info',
  text: "These are not the points that your deletions were made on, so none is deleted. The browser's Back button returns to the earlier work.",
};

export function newWorkName(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

/** What a new scan starts with. The choices that suit any scan carry over. */
function freshState({ settings, display, orthographic, embedded, sandbox, message }: State): State {
  const { method, tolerance } = settings;
  const suitsAny = tolerance === 'finest' || tolerance.relative;
  return {
    ...INITIAL_STATE,
    settings: { ...INITIAL_STATE.settings, method, ...(suitsAny && { tolerance }) },
    display: { ...display, colouring: 'natural' },
    orthographic,
    embedded,
    sandbox,
    message: message?.lasting ? message : undefined,
  };
}

function changesSince(before: Settings): Partial<Settings> {
  const { settings } = state.peek();
  const changed = OPTION_NAMES.filter((name) => settings[name] !== before[name]);
  return Object.fromEntries(changed.map((name) => [name, settings[name]]));
}

async function editsApply(job: Job, read: number, edits: EarlierEdits): Promise<boolean> {
  const { removals = [], laterRemovals = [], points = read } = edits;
  if (removals.length + laterRemovals.length === 0) return true;
  let left = await job.call('pointCount');
  for (const removal of removals) {
    if (removal.some((index) => index >= left)) return false;
    left -= removal.length;
  }
  return points === read;
}

/** A surface through views that cross shows nothing of why it is wrong. */
function viewsApart({ display }: State): Start {
  return { stage: 'points', display: { ...display, colouring: 'views' } };
}

async function readOrOfferColumns(
  job: Job,
  source: Source,
  start: Start,
  settings: Settings,
  edits: EarlierEdits,
) {
  try {
    return await job.read(source, settings.columns);
  } catch (thrown) {
    const table = job.refusedTable;
    const assign = (columns: string) =>
      open(source, { ...start, settings: { ...settings, columns } }, edits);
    // A picker that is already open keeps the roles that the user gave.
    const isOpen = !!state.peek().columns && settings.columns !== undefined;
    if (table && !isOpen) update({ columns: { table, assign } });
    throw thrown;
  }
}

/** Gives the function that puts the scan on the page. */
async function load(job: Job, given: Source, start: Start, edits: EarlierEdits, before: State) {
  const { settings, picks } = { ...freshState(before), ...start };
  const source = await withOwnCopies(given);
  const opened = await readOrOfferColumns(job, source, start, settings, edits);
  const isModel = opened.kind === 'model';
  const applies = isModel || (await editsApply(job, opened.input.points, edits));
  const scan = await loadPoints(
    job,
    inputOf(source, settings, { ...(applies && edits), picks }),
    isModel,
  );
  // Too few points, or a line of them, are refused only here. With nothing to lose, show them sooner.
  if (state.peek().scan && !isModel) await cleanScan(job, scan, settings);

  return () => {
    const fresh = { ...freshState(state.peek()), work: newWorkName() };
    update({
      ...fresh,
      // A link that gives a camera and no upward direction was made with the format's.
      up: start.camera ? (scan.info?.up ?? scan.up) : scan.up,
      ...start,
      ...(scan.prepared?.outOfRegister && viewsApart({ ...fresh, ...start })),
      ...(isModel && { ...MODEL_ONLY, stage: usualStage(scan) }),
      ...(!applies && { work: fresh.work, message: EDITS_LEFT }),
      settings: withChange(
        applies ? settings : { ...settings, kept: undefined },
        changesSince(before.settings),
      ),
      scan,
    });
    refresh();
  };
}

/** `find` may take its time, and may throw InputError. */
export function openWhenFound(
  find: (job: Job) => Promise<Source>,
  start: Start = {},
  edits: EarlierEdits = {},
): void {
  const before = state.peek();
  tryOpening(async (job) => load(job, await find(job), start, edits, before), !before.scan);
}

export function open(source: Source, start?: Start, edits?: EarlierEdits): void {
  openWhenFound(() => Promise.resolve(source), start, edits);
}

export function sampleSource(name: SampleName): Source {
  return { kind: 'sample', name, scanner: { shape: name, ...SAMPLES[name] } };
}

export function openSample(name: SampleName, start: Start = {}): void {
  const { colouring = 'natural' } = SAMPLES[name];
  open(sampleSource(name), { display: { ...state.peek().display, colouring }, ...start });
}

export function openAddress(address: string, start: Start): void {
  openWhenFound(async (job) => {
    job.announce('Downloading the scan', 'points');
    return { kind: 'files', files: [await fetchScan(address, job.signal)], address };
  }, start);
}

/** Opens the scan's files with some more, as new work. Their points come last, so deletions hold. */
export function addFiles(more: File[]): void {
  const { scan, settings, up } = state.peek();
  if (!scan || more.length === 0) return;
  const files = [...filesOf(scan.input.source), ...more];
  const start = { up, settings: { ...settings, kept: undefined } };
  open({ kind: 'files', files }, start, { removals: removalsBefore(scan) });
}

/** Opens the picker. The scan's table is then read again, as the same piece of work. */
export function chooseColumns(): void {
  const table = state.peek().scan?.info?.table;
  const assign = (columns: string) => {
    const { scan, settings, work, up } = state.peek();
    if (!scan?.info) return;
    const edits = { removals: removalsBefore(scan), points: scan.info.input.points };
    open(
      scan.input.source,
      { work, up, settings: { ...settings, columns, kept: undefined } },
      edits,
    );
  };
  if (table) update({ columns: { table, assign } });
}

export function close(): void {
  cancelOpening();
  cancel();
  update({ ...freshState(state.peek()), sandbox: false });
}
