// Brings the results up to date with the scan and the settings.
import { Failure } from '../../shared/engine/failure.ts';
import { checkTolerance } from '../../shared/finest-tolerance.ts';
import { METHODS, sameResult, type Settings } from '../../shared/options.ts';
import { type StageRequest, stagesUpTo } from '../../shared/stages.ts';
import { prepareLesson } from '../tour/actions.ts';
import { judgedResult, unitOf } from './derived.ts';
import { inputFor } from './input.ts';
import { cancel, enqueue, type Job } from './jobs.ts';
import {
  type Input,
  type Results,
  type Scan,
  type State,
  state,
  update,
  type ViewStage,
} from './state.ts';

/** From this many points on, the solid is far enough off for a preview to be worth its second. */
const PREVIEWED_POINTS = 500_000;

function addResults(results: Results, rest: Partial<State> = {}): void {
  const face = results.cad ? undefined : state.peek().face;
  update({ results: { ...state.peek().results, ...results }, face, ...rest });
}

async function previewSolid(job: Job): Promise<void> {
  job.announce('Making a preview', 'solid');
  const preview = await job.call('roughSolid');
  if (preview.triangles.length > 0) update({ preview });
}

async function runStages(job: Job, settings: Settings): Promise<void> {
  job.announce('Measuring the scan', 'solid');
  const cleaning = await job.call('clean', settings);
  addResults({ cleaning });
  checkTolerance({ ...settings, unit: unitOf(state.peek()) }, cleaning);
  // The CAD stage runs only when it is asked for, and then before the surface.
  const first = state.peek().stage === 'cad' ? stagesUpTo('cad', settings.method) : [];
  for (const stage of [...first, ...stagesUpTo('surface', settings.method)]) {
    const old = state.peek().results[stage];
    if (old && sameResult(stage, old.settings, settings)) continue;
    job.announce('Working', stage);
    addResults({ [stage]: await job.call('stage', { stage, settings }) }, { preview: undefined });
  }
}

/** One method's failure is part of the comparison, and does not end it. */
async function compareMethods(job: Job, input: Input, chosen: Settings): Promise<void> {
  for (const method of new Set([chosen.method, ...METHODS])) {
    const settings = { ...chosen, method };
    const old = state.peek().comparison[method];
    if (typeof old === 'object' && sameResult('surface', old.settings, settings)) continue;
    let entry: State['comparison'][typeof method];
    try {
      await job.use(input);
      job.announce('Comparing', 'surface');
      entry = await job.call('surface', settings);
    } catch (thrown) {
      if (job.signal.aborted) throw thrown;
      entry = Failure.from(thrown).message;
    }
    update({ comparison: { ...state.peek().comparison, [method]: entry }, preview: undefined });
  }
}

/** Gives the scan other points, and forgets what was made of the old. */
export async function replaceInput(job: Job, scan: Scan, input: Input): Promise<void> {
  await job.use(input);
  const changed = { ...scan, ...(await job.call('scan')), input };
  const { tour, stage, display } = state.peek();
  const isMended = scan.prepared?.outOfRegister && !changed.prepared.outOfRegister;
  update({
    scan: changed,
    results: {},
    comparison: {},
    tour: tour && { step: tour.step },
    selection: undefined,
    motion: undefined,
    message: undefined,
    ...(input.preparation !== scan.input.preparation && { camera: undefined, ruler: [] }),
    ...(isMended && stage === 'points' && { stage: 'surface' }),
    ...(isMended &&
      display.colouring === 'views' && { display: { ...display, colouring: 'natural' } }),
  });
}

/** What the result is moved by when it is saved, if the settings ask for its own axes. */
export async function motionOf(
  job: Job,
  { stage, settings }: StageRequest,
): Promise<number[] | undefined> {
  const {
    scan,
    settings: { orient, down },
  } = state.peek();
  if (!orient && !down) return undefined;
  return job.call('standingMotion', { stage, settings }, down ?? scan?.prepared?.down);
}

async function showAxes(job: Job): Promise<void> {
  const result = judgedResult(state.peek());
  update({ motion: result && (await motionOf(job, result)) });
}

/** Reruns the stages whose settings have changed, in place of any run that is under way. */
export function reconstruct(): void {
  cancel('reconstruct', 'lesson');
  enqueue('reconstruct', async (job) => {
    const { scan: before, settings, picks, comparing } = state.peek();
    const input = before?.points && inputFor(before, settings, picks);
    if (input && input !== before.input) await replaceInput(job, before, input);
    const { scan, results } = state.peek();
    if (!scan) return;
    await job.use(scan.input);
    if (!scan.points) {
      const stage = scan.isDesign ? 'cad' : 'surface';
      addResults({ [stage]: await job.call('stage', { stage, settings }) });
      return showAxes(job);
    }
    const isLarge = scan.points.positions.length / 3 >= PREVIEWED_POINTS;
    if (isLarge && !results.cleaning) await previewSolid(job);
    await runStages(job, settings);
    await showAxes(job);
    if (comparing) await compareMethods(job, scan.input, settings);
  });
  prepareLesson();
}

export function changeSettings(change: Partial<Settings>): void {
  const before = state.peek().settings;
  const settings = { ...before, ...change };
  // Points that were picked on the placed views mean nothing once those may lie elsewhere.
  if (change.align === false) update({ picks: [], pairing: undefined });
  update({ settings, message: undefined, ...(change.method && { stage: 'surface' }) });
  if (!sameResult('surface', before, settings) || 'orient' in change || state.peek().comparing)
    reconstruct();
}

/** Runs the CAD stage if it is not up to date. */
export function showStage(stage: ViewStage): void {
  const { results, settings, scan } = state.peek();
  update({ stage });
  const isCurrent = results.cad && sameResult('cad', results.cad.settings, settings);
  if (stage === 'cad' && scan?.points && !isCurrent) reconstruct();
}

export function setComparing(comparing: boolean): void {
  update({ comparing, tour: undefined, tool: 'orbit', ruler: [], stage: 'surface' });
  reconstruct();
}
