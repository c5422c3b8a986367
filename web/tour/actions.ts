import { computed } from '@preact/signals';

import { settingsFor } from '../../library/pipeline.ts';
import { withChange } from '../../shared/options.ts';
import { cancel, enqueue, isWaiting } from '../state/jobs.ts';
import { openSample } from '../state/open.ts';
import { state, type Tour, update } from '../state/state.ts';
import { viewer } from '../tools/camera.ts';
import type { Lessons, StepName } from '../worker/lessons.ts';
import { STEP_NAMES, STEPS } from './steps.ts';

const STEP_KEYS: Partial<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  // What a presenter's clicker sends.
  PageUp: -1,
  PageDown: 1,
};

/** However fast a slider moves, one job waits, and it takes the value that is latest by its turn. */
function prepareLesson(): void {
  if (!state.peek().tour || isWaiting('lesson')) return;
  enqueue('lesson', async (job) => {
    const { scan, tour, settings } = state.peek();
    if (!scan || !tour) return;
    const { step, value, patch } = tour;
    await job.use(scan.input);
    const own = { cut: undefined, ...STEPS[step].settings?.(value) };
    const taught = withChange(settingsFor(scan, settings), own);
    const lesson = await job.call('lesson', { step, value, patch, settings: taught });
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

/** Each step is seen from where it is seen best, whatever the one before it did to the camera. */
export function goToStep(step: StepName): void {
  cancel('lesson');
  update({
    tour: { step },
    camera: undefined,
    section: undefined,
    comparing: false,
    sandbox: false,
    tool: 'orbit',
    ruler: [],
    selection: undefined,
  });
  prepareLesson();
}

/** How many steps on the key goes. A slider or a choice that has the focus keeps its arrows. */
export function stepKeyOf({ key, target, ctrlKey, shiftKey, metaKey }: KeyboardEvent) {
  const isTaken = key.startsWith('Arrow') && target instanceof HTMLInputElement;
  return state.peek().tour && !isTaken && !ctrlKey && !shiftKey && !metaKey
    ? STEP_KEYS[key]
    : undefined;
}

export function stepBy(steps: number): void {
  const { tour } = state.peek();
  const index = tour ? STEP_NAMES.indexOf(tour.step) + steps : -1;
  if (index >= 0 && index < STEP_NAMES.length) goToStep(STEP_NAMES[index]);
}

function changeTour(change: Partial<Tour>): void {
  const { tour } = state.peek();
  if (!tour) return;
  update({ tour: { ...tour, ...change } });
  if (!STEPS[tour.step].slidesOnPage) prepareLesson();
}

export function setLessonValue(value: number): void {
  changeTour({ value });
}

export function pickPatch(x: number, y: number): void {
  const { tour } = state.peek();
  const triangle = tour?.step === 'patch' ? viewer.peek()?.look(x, y)?.hit?.triangle : undefined;
  const { surface } = (tour?.lesson ?? {}) as Partial<Lessons['patch']>;
  if (triangle === undefined || !surface?.patches) return;
  changeTour({ patch: surface.patches[triangle], value: undefined });
  update({ camera: undefined });
}

/** On the scan that is open, or else on a sample. */
export function startTour(): void {
  if (state.peek().scan?.points) goToStep(STEP_NAMES[0]);
  else openSample('bracket', { tour: { step: STEP_NAMES[0] }, sandbox: false });
}

export function endTour(): void {
  cancel('lesson');
  update({ tour: undefined, camera: undefined });
}
