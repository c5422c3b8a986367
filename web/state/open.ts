// Opens a scan or a model. The work on the page is replaced only once the new one has been read.
import { Failure } from '../../shared/engine/failure.ts';
import type { TablePreview } from '../../shared/io/open.ts';
import { AS_READ } from '../../shared/prepare.ts';
import { fetchScan } from '../link/fetch-scan.ts';
import { type SampleName, SAMPLES } from '../samples.ts';
import { preparationOf } from './input.ts';
import { cancel, enqueue, type Job } from './jobs.ts';
import { reconstruct } from './reconstruct.ts';
import { INITIAL_STATE, type Input, type Source, type State, state, update } from './state.ts';

/** A model has no other stage, and nothing to compare or take apart. */
const MODEL_ONLY: Partial<State> = { comparing: false, tour: undefined };

/** What a new scan starts with. The choices that suit any scan carry over. */
function freshState({ settings, display, embedded, sandbox, up, scan, message }: State): State {
  const { method, tolerance } = settings;
  return {
    ...INITIAL_STATE,
    settings: { ...INITIAL_STATE.settings, method, ...(tolerance.relative && { tolerance }) },
    display: { ...display, colouring: 'natural' },
    embedded,
    sandbox,
    up: scan?.up ? INITIAL_STATE.up : up,
    message: message?.lasting ? message : undefined,
  };
}

function offerColumns(text: string, table: TablePreview, source: Source, start: Partial<State>) {
  const { settings } = { ...freshState(state.peek()), ...start };
  const assign = (columns: string) =>
    open(source, { ...start, settings: { ...settings, columns } });
  update({ message: { tone: 'error', text, columns: { table, assign } } });
}

async function load(
  job: Job,
  source: Source,
  start: Partial<State>,
  removals: Int32Array[] = [],
): Promise<void> {
  const { settings, picks, display } = { ...freshState(state.peek()), ...start };
  const { columns, scale } = settings;
  const asked: Input = {
    source,
    columns,
    removals,
    preparation: preparationOf(settings, picks),
    laterRemovals: [],
    scale,
  };
  const opened = await job.open(asked).catch((thrown: unknown) => {
    if (!job.refusedTable) throw thrown;
    offerColumns(Failure.from(thrown).message, job.refusedTable, source, start);
  });
  if (!opened) return;
  const input = opened.info ? asked : { ...asked, preparation: AS_READ, scale: 1 };
  await job.use(input);
  const held = opened.info && (await job.call('scan'));
  // A surface through views that cross shows nothing of why it is wrong.
  const views: Partial<State> = { stage: 'points', display: { ...display, colouring: 'views' } };
  update({
    ...freshState(state.peek()),
    ...(opened.up && { up: opened.up }),
    ...start,
    ...(!held && { ...MODEL_ONLY, stage: opened.isDesign ? 'cad' : 'surface' }),
    ...(held?.prepared.outOfRegister && views),
    scan: { ...opened, points: undefined, prepared: undefined, ...held, input },
  });
  reconstruct();
}

/** `start` holds what should differ from a fresh start, such as a link's settings and camera. */
export function open(source: Source, start: Partial<State> = {}, removals?: Int32Array[]): void {
  cancel();
  enqueue('open', (job) => load(job, source, start, removals));
}

export function openFiles(files: File[]): void {
  if (files.length > 0) open({ kind: 'files', files }, { sandbox: false });
}

export function openSample(name: SampleName, start: Partial<State> = {}): void {
  const { colouring = 'natural' } = SAMPLES[name];
  open(
    { kind: 'sample', name },
    { up: 'z', display: { ...state.peek().display, colouring }, ...start },
  );
}

export function openAddress(address: string, start: Partial<State>): void {
  cancel();
  enqueue('open', async (job) => {
    job.announce('Downloading the scan', 'points');
    const file = await fetchScan(address, job.signal);
    await load(job, { kind: 'files', files: [file], address }, start);
  });
}

/** Reads the scan's table again, with other roles for its columns. */
export function assignColumns(columns: string): void {
  const { scan, settings } = state.peek();
  if (scan) open(scan.input.source, { settings: { ...settings, columns } });
}

export function close(): void {
  cancel();
  update({ ...freshState(state.peek()), sandbox: false });
}
