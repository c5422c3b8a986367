// What follows from the state.
import { settingsFor } from '../../library/pipeline.ts';
import type { Unit } from '../../shared/lengths.ts';
import { sameResult } from '../../shared/options.ts';
import type { Frame, Vector } from '../../shared/stages.ts';
import {
  DEFAULT_STAGE,
  type Stage,
  STAGE_TABLE,
  stageOfModel,
  STAGES,
} from '../../shared/stages/table.ts';
import type { StageResult } from '../worker/service.ts';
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
  return !scan.model && !sameResult(stage, result.settings, settingsFor(scan, settings));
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
