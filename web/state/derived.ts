// What follows from the state.
import { stemOfFile } from '../../shared/io/save.ts';
import { sameResult, STAGES, type Unit } from '../../shared/options.ts';
import type { Frame, Vector } from '../../shared/stages.ts';
import type { StageResult } from '../worker/service.ts';
import type { Source, State } from './state.ts';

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
export function isStale(result: StageResult, { settings }: State): boolean {
  return !sameResult(result.stage, result.settings, settings);
}

export function unitOf({ settings, scan }: State): Unit | undefined {
  return settings.unit ?? scan?.unit;
}

export function nameOf(source: Source): string {
  if (source.kind === 'sample') return source.name;
  if (source.kind === 'link') return 'shared model';
  const [first, ...others] = source.files;
  return others.length > 0 ? `${first.name} and ${others.length} more` : first.name;
}

/** For naming what is saved. */
export function stemOf(source: Source): string {
  return source.kind === 'files' ? stemOfFile(source.files[0].name) : nameOf(source);
}

export function toView({ origin, diameter }: Frame, point: Vector): Vector {
  return point.map((x, axis) => (x - origin[axis]) / diameter) as Vector;
}

export function fromView({ origin, diameter }: Frame, place: Vector): Vector {
  return place.map((x, axis) => origin[axis] + diameter * x) as Vector;
}

/** The result that the verdict and a download are about. The points stand for the last one. */
export function judgedResult(state: State): StageResult | undefined {
  return shownResult(state.stage === 'points' ? { ...state, stage: 'surface' } : state);
}
