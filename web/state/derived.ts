// What follows from the state.
import { settingsFor } from '../../library/pipeline.ts';
import { toleranceOf } from '../../shared/finest-tolerance.ts';
import type { Unit } from '../../shared/lengths.ts';
import { sameCut, sameResult } from '../../shared/options.ts';
import { type Comparison, referenceFigures } from '../../shared/reference.ts';
import type { Frame, Vector } from '../../shared/stages.ts';
import {
  DEFAULT_STAGE,
  type Stage,
  STAGE_TABLE,
  stageOfModel,
  STAGES,
} from '../../shared/stages/table.ts';
import { withUnit } from '../../shared/verdict.ts';
import { formatTo } from '../../shared/wording.ts';
import type { StageResult } from '../worker/service.ts';
import { remember } from './remember.ts';
import type { Scan, State } from './state.ts';

export { nameOf, stemOf } from '../../library/input.ts';

/** The result on the screen: that of the stage asked for, or the last that is ready before it. */
export function shownResult({ stage, results }: State): StageResult | undefined {
  if (stage === 'points') return undefined;
  return STAGES.slice(0, STAGES.indexOf(stage) + 1)
    .map((name) => results[name])
    .findLast(Boolean);
}

export function shownDesign({ stage, results, comparing, tour }: State) {
  return stage === 'cad' && !comparing && !tour ? results.cad : undefined;
}

/** Whether the settings have moved on since the result was made. */
export function isStale(result: StageResult, { settings }: Pick<State, 'settings'>): boolean {
  const { scan, stage } = result;
  if (scan.model) return !sameCut(result.settings, settings);
  return !sameResult(stage, result.settings, settingsFor(scan, settings));
}

/** The stage that is made without being asked for. */
export function usualStage({ model }: Scan): Stage {
  return model ? stageOfModel(model) : DEFAULT_STAGE;
}

/** Whether a cancel, a stop or a failure has left the page short of what its settings ask for. */
export function isUnfinished(state: State): boolean {
  if (!state.scan) return false;
  const result = state.results[usualStage(state.scan)];
  return !result || isStale(result, state) || !!state.settings.kept;
}

export function unitOf({ settings, scan }: State): Unit | undefined {
  return settings.unit ?? scan?.unit;
}

/** The least difference between lengths that the fit supports, in the scan's units. */
export function resolutionOf(state: State): number {
  // In diameters. The least is what the picture's single precision and triangles allow.
  const [LEAST, MOST] = [2e-5, 1e-3];
  const { scan, results } = state;
  const diameter = scan?.view.diameter ?? 1;
  const error =
    shownResult(state)?.deviation?.rms ?? results.cleaning?.noise ?? scan?.model?.tolerance;
  return Math.min(Math.max(error ?? Infinity, LEAST * diameter), MOST * diameter);
}

/** A length in the scan's units, with the digits that the fit supports. */
export function formatLength(value: number, state: State): string {
  return withUnit(formatTo(value, resolutionOf(state)), unitOf(state));
}

export function toView({ origin, diameter }: Frame, point: Vector): Vector {
  return point.map((x, axis) => (x - origin[axis]) / diameter) as Vector;
}

export function fromView({ origin, diameter }: Frame, place: Vector): Vector {
  return place.map((x, axis) => origin[axis] + diameter * x) as Vector;
}

/** The result that the verdict and a download are about. The points stand for the last one. */
export function judgedResult(state: State): StageResult | undefined {
  return shownResult(state.stage === 'points' ? { ...state, stage: DEFAULT_STAGE } : state);
}

/** What a link holds: the result on the screen, or the surface if that is only a mesh. */
export function sharedResult(state: State): StageResult | undefined {
  const judged = judgedResult(state);
  return judged && STAGE_TABLE[judged.stage].isModel ? judged : state.results[DEFAULT_STAGE];
}

/** The reference's comparison, if that is of the points as they are now. */
export function currentComparison(now: State): Comparison | undefined {
  const { reference, scan, settings } = now;
  const { comparison, basis } = reference ?? {};
  const isCurrent = basis && basis.scan === scan && basis.clean === settings.clean;
  return isCurrent && basis.unit === unitOf(now) ? comparison : undefined;
}

const figuresOf = remember(referenceFigures);

export function currentFigures(now: State) {
  const [comparison, { cleaning }] = [currentComparison(now), now.results];
  const tolerance = now.reference?.tolerance ?? now.settings.tolerance;
  const isKnown = tolerance === 'finest' || !tolerance.unit || !!unitOf(now);
  if (!comparison || !cleaning || !isKnown) return undefined;
  return figuresOf(comparison, toleranceOf(tolerance, cleaning, unitOf(now)));
}
