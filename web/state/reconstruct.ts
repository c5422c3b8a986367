// Brings the results up to date with the scan and the settings.
import type { Input } from '../../library/input.ts';
import { placementOf } from '../../library/output.ts';
import { cleanScan, type Known, loadScan, requestOf, runStages } from '../../library/pipeline.ts';
import { Failure } from '../../shared/engine/failure.ts';
import { sameResult, type Settings, withChange } from '../../shared/options.ts';
import type { StageRequest } from '../../shared/stages.ts';
import {
  DEFAULT_STAGE,
  METHODS,
  offeredStages,
  type Stage,
  STAGE_TABLE,
  STAGES,
  stagesUpTo,
} from '../../shared/stages/table.ts';
import type { StageResult } from '../worker/service.ts';
import { tidyUp } from './axes.ts';
import { isStale, judgedResult, shownResult, usualStage } from './derived.ts';
import { inputFor } from './input.ts';
import { cancel, enqueue, isPending, isWaiting, type Job, withoutFlags } from './jobs.ts';
import { refreshReference } from './reference.ts';
import { type Results, type Scan, type State, state, update, type ViewStage } from './state.ts';
import type { Up } from './view.ts';

/** From this many points on, the solid is far enough off for a preview to be worth its second. */
const PREVIEWED_POINTS = 500_000;

/** The stages of the run that is under way. */
let planned: Stage[] = [];

/** The upward direction is looked for unless it is given. */
export async function loadPoints(job: Job, input: Input, isModel = false, up?: Up): Promise<Scan> {
  const scan = await loadScan(job, input, isModel);
  const points = scan.info && (await job.call('points'));
  // A sample is made upright, and a format that has y up is only ever written so.
  const isKnown = !!up || !scan.info || scan.info.up === 'y' || input.source.kind === 'sample';
  const found = isKnown ? undefined : await job.call('findUp');
  return { ...scan, points, up: found ? tidyUp(found) : (up ?? scan.info?.up ?? 'z') };
}

/** What goes, or changes, when the scan gets other points. */
function afterNewPoints({ scan: old, tour, stage, display }: State, scan: Scan): Partial<State> {
  const isMended = old?.prepared?.outOfRegister && !scan.prepared?.outOfRegister;
  return {
    comparison: {},
    tour: tour && { step: tour.step },
    selection: undefined,
    motion: undefined,
    message: undefined,
    ...(scan.input.preparation !== old?.input.preparation && { camera: undefined, ruler: [] }),
    ...(isMended && stage === 'points' && { stage: usualStage(scan) }),
    ...(isMended &&
      display.colouring === 'views' && { display: { ...display, colouring: 'natural' } }),
  };
}

/** A stopped fit is of the points that it was begun on. */
export function dropKeptFit(): void {
  const { settings } = state.peek();
  if (settings.kept) update({ settings: { ...settings, kept: undefined } });
}

/** The one place where the page's scan and results change, and they change together. */
export function showScan(scan: Scan, results: Results): void {
  const now = state.peek();
  const isReshaped = shownResult({ ...now, results }) !== shownResult(now);
  update({
    // Scaling moves nothing in the view frame, and the ruler then shows that it has worked.
    ...(isReshaped && scan.input.scale === now.scan?.input.scale && { ruler: [] }),
    ...(isReshaped && { spotlight: undefined }),
    ...(scan !== now.scan && afterNewPoints(now, scan)),
    ...(results.cad !== now.results.cad && { face: undefined }),
    scan,
    results,
  });
}

/** Whether these results can take the place of the page's without the picture falling back. */
function canSucceed(scan: Scan, results: Results): boolean {
  const now = state.peek();
  const shown = judgedResult(now);
  if (now.stage === 'points' ? scan !== now.scan : results[now.stage]) return true;
  return !shown || !!results[shown.stage];
}

function stillValid(scan: Scan, settings: Settings): Results {
  const { results } = state.peek();
  const ofScan = offeredStages(settings)
    .flatMap((stage) => results[stage] ?? [])
    .filter((result) => result.scan === scan);
  const valid = ofScan.filter((result) => !isStale(result, { settings }));
  const isCleanedAlike = ofScan.some((result) => result.settings.clean === settings.clean);
  return {
    ...Object.fromEntries(valid.map((result) => [result.stage, result] as const)),
    cleaning: isCleanedAlike ? results.cleaning : undefined,
  };
}

function knownFrom(results: Results): Known {
  const entries = STAGES.map((stage) => [stage, results[stage]?.figures] as const);
  return { cleaning: results.cleaning, stages: Object.fromEntries(entries) };
}

async function makeResult<Name extends Stage>(
  job: Job,
  scan: Scan,
  request: StageRequest<Name>,
  known: Known,
): Promise<StageResult<Name>> {
  const result = await runStages(job, scan, request, { known, eachPoint: true });
  const mesh = await job.ask('mesh', requestOf(result));
  return Object.freeze({ ...result, mesh }) as StageResult<Name>;
}

async function previewSolid(job: Job): Promise<void> {
  job.announce('Making a preview', 'solid');
  const preview = await job.call('roughSolid');
  if (preview.triangles.length > 0) update({ preview });
}

/** A surface through views that cross takes long and is of no use, so it has to be asked for. */
function awaitsRegister({ scan, stage, tour }: State): boolean {
  return !!scan?.prepared?.outOfRegister && stage === 'points' && !tour;
}

async function makeResults(job: Job, scan: Scan, settings: Settings): Promise<void> {
  let results = stillValid(scan, settings);
  const add = (more: Results) => {
    results = { ...results, ...more };
    if (canSucceed(scan, results)) showScan(scan, results);
  };
  add({});
  if (awaitsRegister(state.peek())) return;
  await job.use(scan.input);
  if (scan.points && !results.cleaning) {
    const isLarge = scan.points.positions.length / 3 >= PREVIEWED_POINTS;
    if (isLarge && !judgedResult(state.peek())) await previewSolid(job);
    const cleaning = await cleanScan(job, scan, settings);
    add({ cleaning: { ...cleaning, noises: await job.call('pointNoise', settings) } });
  }
  for (const stage of planned) {
    if (results[stage]) continue;
    add({ [stage]: await makeResult(job, scan, { stage, settings }, knownFrom(results)) });
    if (stage === 'surface' || !state.peek().preview?.record) update({ preview: undefined });
  }
  showScan(scan, results);
}

/** One method's failure is part of the comparison, and does not end it. */
async function compareMethods(job: Job, scan: Scan, chosen: Settings): Promise<void> {
  const { results } = state.peek();
  const known = knownFrom({ ...results, surface: undefined });
  for (const method of new Set([chosen.method, ...METHODS])) {
    let entry = method === chosen.method ? results.surface : state.peek().comparison[method];
    try {
      const request = { stage: 'surface', settings: withChange(chosen, { method }) } as const;
      entry ??= await makeResult(job, scan, request, known);
    } catch (thrown) {
      if (job.signal.aborted) throw thrown;
      entry = withoutFlags(Failure.from(thrown).message);
    }
    update({ comparison: { ...state.peek().comparison, [method]: entry } });
  }
}

async function showAxes(job: Job): Promise<void> {
  const result = judgedResult(state.peek());
  const placement = result && (await placementOf(job, result, state.peek().settings));
  update({ motion: placement?.motion });
}

/** A stage off the usual way runs only when it is asked for, and then first. */
function stagesWanted({ scan, stage, settings }: State): Stage[] {
  if (!scan) return [];
  if (scan.model) return [usualStage(scan)];
  const first =
    stage !== 'points' && STAGE_TABLE[stage].isOnRequest ? stagesUpTo(stage, settings) : [];
  return [...new Set([...first, ...stagesUpTo(usualStage(scan), settings)])];
}

/** Reruns the stages whose settings have changed, in place of any run that is under way. */
export function refresh(): void {
  cancel('reconstruct');
  const { preview, settings } = state.peek();
  // A fit that is being kept stays on the screen until it has been measured.
  if (!settings.kept || preview?.record !== settings.kept) update({ preview: undefined });
  planned = stagesWanted(state.peek());
  enqueue('reconstruct', async (job) => {
    const { scan: shown, settings, picks, comparing } = state.peek();
    if (!shown) return;
    const input = shown.points ? inputFor(shown, settings, picks) : shown.input;
    const scan = input === shown.input ? shown : await loadPoints(job, input, false, shown.up);
    job.observer.preview = (preview) => job.signal.aborted || update({ preview });
    try {
      await makeResults(job, scan, settings);
    } finally {
      job.observer.preview = undefined;
      if (!isWaiting('reconstruct')) update({ preview: undefined });
    }
    await showAxes(job);
    refreshReference();
    if (comparing) await compareMethods(job, scan, settings);
  });
}

/** Without the cards that the settings have left behind. */
function comparisonFor({ comparison }: State, settings: Settings): State['comparison'] {
  const cards = METHODS.flatMap((method) => {
    const entry = comparison[method];
    const asked = { settings: withChange(settings, { method }) };
    return typeof entry === 'object' && !isStale(entry, asked) ? [[method, entry] as const] : [];
  });
  return Object.fromEntries(cards);
}

/** A cut stays where it is on the scan. */
function scaledCut({ cut, scale }: Settings, change: Partial<Settings>): Partial<Settings> {
  if (!cut || !change.scale) return {};
  return { cut: { ...cut, offset: Number(((cut.offset * change.scale) / scale).toPrecision(12)) } };
}

export function changeSettings(change: Partial<Settings>): void {
  const before = state.peek();
  const settings = withChange(before.settings, {
    ...scaledCut(before.settings, change),
    ...change,
  });
  const changesResults = STAGES.some((stage) => !sameResult(stage, before.settings, settings));
  update({
    settings,
    message: undefined,
    ...(changesResults && { comparison: comparisonFor(before, settings) }),
    ...(change.method && { stage: 'surface' }),
    // Points that were picked on the placed views mean nothing once those may lie elsewhere.
    ...(change.align === false && { picks: [], pairing: undefined }),
  });
  if (changesResults) refresh();
  else if ('orient' in change) enqueue('inspect', showAxes);
  else if ('unit' in change) refreshReference();
}

/** Ends the fit, and makes the result of the surface that is on the screen now. */
export function stopAndKeep(): void {
  const kept = state.peek().preview?.record;
  if (kept) changeSettings({ kept });
}

/** Runs what a cancel or a stop left undone. */
export function finish(): void {
  if (awaitsRegister(state.peek())) update({ stage: DEFAULT_STAGE });
  changeSettings({ kept: undefined });
  refresh();
}

/** Runs the stage if there is no result of it. */
export function showStage(stage: ViewStage): void {
  const { results, comparing, motion } = state.peek();
  if (stage !== state.peek().stage) update({ ruler: [], spotlight: undefined });
  update({ stage, comparing: comparing && stage === 'surface' });
  if (stage === 'points') return;
  const isRunning = isPending('reconstruct');
  if (isRunning && planned.includes(stage)) return;
  // A run that has not planned for an outdated stage would drop it.
  if (!results[stage] || (isRunning && isStale(results[stage], state.peek()))) refresh();
  else if (motion) enqueue('inspect', showAxes);
}

export function setComparing(comparing: boolean): void {
  update({
    comparing,
    tour: undefined,
    tool: 'orbit',
    ruler: [],
    selection: undefined,
    pairing: undefined,
    stage: 'surface',
  });
  refresh();
}
