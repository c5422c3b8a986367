// Opens a scan or a model. The work on the page is replaced only once the new one has been read.
import { Failure } from '../../shared/engine/failure.ts';
import type { TablePreview } from '../../shared/io/open.ts';
import { fetchScan } from '../link/fetch-scan.ts';
import { type SampleName, SAMPLES } from '../samples.ts';
import { cancel, enqueue, type Job } from './jobs.ts';
import { reconstruct } from './reconstruct.ts';
import { INITIAL_STATE, type Input, type Source, type State, state, update } from './state.ts';

/** A model has no other stage, and nothing to compare or take apart. */
const SURFACE_ONLY: Partial<State> = { stage: 'surface', comparing: false, tour: undefined };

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
  const input: Input = { source, columns: start.settings?.columns, removals };
  const opened = await job.open(input).catch((thrown: unknown) => {
    if (!job.refusedTable) throw thrown;
    offerColumns(Failure.from(thrown).message, job.refusedTable, source, start);
  });
  if (!opened) return;
  await job.use(input);
  const points = opened.info ? await job.call('points') : undefined;
  update({
    ...freshState(state.peek()),
    ...(opened.up && { up: opened.up }),
    ...start,
    ...(!points && SURFACE_ONLY),
    scan: { ...opened, input, points },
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
