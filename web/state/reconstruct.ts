// Brings the results up to date with the scan and the settings.
import { Failure } from '../../shared/engine/failure.ts';
import { checkTolerance } from '../../shared/finest-tolerance.ts';
import { METHODS, sameResult, type Settings } from '../../shared/options.ts';
import { stagesUpTo } from '../../shared/stages.ts';
import { prepareLesson } from '../tour/actions.ts';
import { cancel, enqueue, type Job } from './jobs.ts';
import { type Input, type Results, type State, state, update } from './state.ts';

/** From this many points on, the solid is far enough off for a preview to be worth its second. */
const PREVIEWED_POINTS = 500_000;

function addResults(results: Results, rest: Partial<State> = {}): void {
  update({ results: { ...state.peek().results, ...results }, ...rest });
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
  checkTolerance(settings, cleaning);
  for (const stage of stagesUpTo('surface', settings.method)) {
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

/** Reruns the stages whose settings have changed, in place of any run that is under way. */
export function reconstruct(): void {
  cancel('reconstruct', 'lesson');
  enqueue('reconstruct', async (job) => {
    const { scan, settings, comparing, results } = state.peek();
    if (!scan) return;
    await job.use(scan.input);
    if (!scan.points) return addResults({ surface: await job.call('surface', settings) });
    const isLarge = scan.points.positions.length / 3 >= PREVIEWED_POINTS;
    if (isLarge && !results.cleaning) await previewSolid(job);
    await runStages(job, settings);
    if (comparing) await compareMethods(job, scan.input, settings);
  });
  prepareLesson();
}

export function changeSettings(change: Partial<Settings>): void {
  const before = state.peek().settings;
  const settings = { ...before, ...change };
  update({ settings, message: undefined, ...(change.method && { stage: 'surface' }) });
  if (!sameResult('surface', before, settings) || state.peek().comparing) reconstruct();
}

export function setComparing(comparing: boolean): void {
  update({ comparing, tour: undefined, tool: 'orbit', ruler: [], stage: 'surface' });
  reconstruct();
}
