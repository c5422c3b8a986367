import { computed } from '@preact/signals';

import { settingsFor } from '../../library/pipeline.ts';
import { withChange } from '../../shared/options.ts';
import { cancel, enqueue, isWaiting } from '../state/jobs.ts';
import { openSample } from '../state/open.ts';
import { state, update } from '../state/state.ts';
import type { StepName } from '../worker/lessons.ts';
import { STEP_NAMES, STEPS } from './steps.ts';

/** However fast a slider moves, one job waits, and it takes the value that is latest by its turn. */
function prepareLesson(): void {
  if (!state.peek().tour || isWaiting('lesson')) return;
  enqueue('lesson', async (job) => {
    const { scan, tour, settings } = state.peek();
    if (!scan || !tour) return;
    const { step, value } = tour;
    await job.use(scan.input);
    const method = STEPS[step].method ?? settings.method;
    const taught = withChange(settingsFor(scan, settings), { method });
    const lesson = await job.call('lesson', { step, value, settings: taught });
    const now = state.peek().tour;
    if (now?.step === step) update({ tour: { ...now, lesson } });
  });
}

/** Has the lesson follow the scan and the settings. */
export function bindTour(): void {
  const scan = computed(() => state.value.scan);
  const settings = computed(() => state.value.settings);
  const subject = computed(() => [scan.value, settings.value]);
  subject.subscribe(() => {
    cancel('lesson');
    prepareLesson();
  });
}

export function goToStep(step: StepName): void {
  update({ tour: { step }, comparing: false, sandbox: false, tool: 'orbit', selection: undefined });
  prepareLesson();
}

export function setLessonValue(value: number): void {
  const { tour } = state.peek();
  if (tour) update({ tour: { ...tour, value } });
  prepareLesson();
}

/** On the scan that is open, or else on a sample. */
export function startTour(): void {
  if (state.peek().scan?.points) goToStep(STEP_NAMES[0]);
  else openSample('bracket', { tour: { step: STEP_NAMES[0] }, sandbox: false });
}

export function endTour(): void {
  update({ tour: undefined });
}
