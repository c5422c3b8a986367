// Takes an input through the stages to a result. The library, the command line and the page all
// go this way.
import { checkTolerance } from '../shared/finest-tolerance.ts';
import type { OpenedModel, OpenedScan } from '../shared/io/open.ts';
import type { Unit } from '../shared/lengths.ts';
import type { Settings } from '../shared/options.ts';
import type { Prepared } from '../shared/prepare.ts';
import type { Cleaning, Frame, StageFigures, StageRequest } from '../shared/stages.ts';
import { keepsTolerance, type Stage, stagesUpTo } from '../shared/stages/table.ts';
import { stageSize } from '../shared/verdict.ts';
import { counted } from '../shared/wording.ts';
import { asRead, type Input } from './input.ts';
import type { Turn } from './session.ts';
import type { Measures } from './worker/service.ts';

/** A scan as the stages get it, or a model in place of one. */
export interface Scan {
  readonly input: Input;
  /** One of these two is there. */
  readonly info: OpenedScan | undefined;
  readonly model: OpenedModel | undefined;
  /** As its file says. */
  readonly unit: Unit | undefined;
  /** The frame that its geometry is given in. */
  readonly view: Frame;
  readonly prepared: Prepared | undefined;
  readonly threads: number;
  /** Whether the engine has memory that threads can share. */
  readonly threaded: boolean;
}

/** What the stages have told of a scan, under one set of settings. */
export interface Known {
  /** Missing for a model. */
  readonly cleaning: Cleaning | undefined;
  readonly stages: Readonly<Partial<StageFigures>>;
}

/** One stage's outcome. It holds all that is needed to judge it, and to have any engine write it. */
export interface Result<Name extends Stage = Stage>
  extends Known, Readonly<Measures>, Readonly<StageRequest<Name>> {
  readonly scan: Scan;
  /** Its own stage's. */
  readonly figures: StageFigures[Name];
}

/** Brings the engine to this input. A model is taken as it is. */
export async function loadScan(turn: Turn, asked: Input, isModel = false): Promise<Scan> {
  const input = isModel ? asRead(asked.source, asked.columns) : asked;
  await turn.use(input);
  const { opened, view, prepared } = await turn.ask('describe');
  const { threads, interrupt } = await turn.launched;
  return {
    input,
    info: opened.kind === 'scan' ? opened : undefined,
    model: opened.kind === 'model' ? opened : undefined,
    unit: opened.unit,
    view,
    prepared,
    threads,
    threaded: !!interrupt,
  };
}

/** The settings, with the scan's own unit unless they name another. */
export function settingsFor(scan: Scan, settings: Settings): Settings {
  return { ...settings, unit: settings.unit ?? scan.unit };
}

export async function cleanScan(turn: Turn, scan: Scan, settings: Settings): Promise<Cleaning> {
  await turn.use(scan.input);
  return turn.step(
    'clean',
    () => turn.ask('clean', settingsFor(scan, settings)),
    ({ strays }) => `${counted(strays.length, 'point')} set aside`,
  );
}

/** All that the engine needs of a result to find it again. */
export function requestOf({ stage, settings, withFields }: StageRequest): StageRequest {
  return { stage, settings, withFields };
}

interface RunOptions {
  /** Holds for these settings, so it need not be asked for again. */
  known?: Known;
  /** Asks for each point's distance too. */
  eachPoint?: boolean;
}

/** Runs a stage and those that lead to it, and measures what comes out. */
export async function runStages<Name extends Stage>(
  turn: Turn,
  scan: Scan,
  asked: StageRequest<Name>,
  { known, eachPoint = false }: RunOptions = {},
): Promise<Result<Name>> {
  const request = { ...asked, settings: settingsFor(scan, asked.settings) };
  await turn.use(scan.input);
  const cleaning = scan.info && (known?.cleaning ?? (await cleanScan(turn, scan, asked.settings)));
  if (cleaning && keepsTolerance(request)) checkTolerance(request.settings, cleaning);

  const found: Partial<Record<Stage, StageFigures[Stage]>> = {};
  for (const stage of scan.model ? [asked.stage] : stagesUpTo(asked.stage, asked.settings)) {
    const run = () => turn.ask('stage', { ...request, stage }, !!turn.observer.preview);
    found[stage] = known?.stages[stage] ?? (await turn.step(stage, run, stageSize));
  }
  const measure = () => turn.ask('measure', request, eachPoint);
  const measures = await (scan.model
    ? measure()
    : turn.step('check', measure, ({ deviation }) => counted(deviation?.checked ?? 0, 'point')));

  const stages = found as StageFigures;
  return Object.freeze({
    ...request,
    ...measures,
    scan,
    cleaning,
    stages,
    figures: stages[asked.stage],
  });
}
