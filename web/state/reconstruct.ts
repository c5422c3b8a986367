// Brings the results up to date with the scan and the settings.
import type { Input } from '../../library/input.ts';
import { placementOf } from '../../library/output.ts';
import { cleanScan, type Known, loadScan, requestOf, runStages } from '../../library/pipeline.ts';
import { Failure } from '../../shared/engine/failure.ts';
import { sameResult, type Settings, withChange } from '../../shared/options.ts';
import type { StageRequest } from '../../shared/stages.ts';
import {
  METHODS,
  offeredStages,
  type Stage,
  STAGE_TABLE,
  STAGES,
  stagesUpTo,
} from '../../shared/stages/table.ts';
import type { StageResult } from '../worker/service.ts';
import { isStale, judgedResult, usualStage } from './derived.ts';
import { inputFor } from './input.ts';
import { cancel, enqueue, isPending, isWaiting, type Job, withoutFlags } from './jobs.ts';
import { type Results, type Scan, type State, state, update, type ViewStage } from './state.ts';

/** From this many points on, the solid is far enough off for a preview to be worth its second. */
const PREVIEWED_POINTS = 500_000;

/** The stages of the run that is under way. */
let planned: Stage[] = [];

export async function loadPoints(job: Job, input: Input, isModel = false): Promise<Scan> {
  const scan = await loadScan(job, input, isModel);
  const points = scan.info && (await job.call('points'));
  return { ...scan, points, up: scan.info?.up ?? 'z' };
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
  update({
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

async function makeResults(job: Job, scan: Scan, settings: Settings): Promise<void> {
  let results = stillValid(scan, settings);
  const add = (more: Results) => {
    results = { ...results, ...more };
    if (canSucceed(scan, results)) showScan(scan, results);
  };
  add({});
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
    const scan = input === shown.input ? shown : await loadPoints(job, input);
    job.observer.preview = (preview) => job.signal.aborted || update({ preview });
    try {
      await makeResults(job, scan, settings);
    } finally {
      job.observer.preview = undefined;
      if (!isWaiting('reconstruct')) update({ preview: undefined });
    }
    await showAxes(job);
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

export function changeSettings(change: Partial<Settings>): void {
  const before = state.peek();
  const settings = withChange(before.settings, change);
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
}

/** Ends the fit, and makes the result of the surface that is on the screen now. */
export function stopAndKeep(): void {
  const kept = state.peek().preview?.record;
  if (kept) changeSettings({ kept });
}

/** Runs what a cancel or a stop left undone. */
export function finish(): void {
  changeSettings({ kept: undefined });
  refresh();
}

/** Runs the stage if there is no result of it. */
export function showStage(stage: ViewStage): void {
  const { results, comparing, motion } = state.peek();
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
    stage: 'surface',
  });
  refresh();
}
