import { bodyFindings, measureBodies } from '../shared/bodies.ts';
import { designFindings } from '../shared/design.ts';
import type { Engine } from '../shared/engine/engine.ts';
import { checkTolerance } from '../shared/finest-tolerance.ts';
import { openFiles } from '../shared/io/open.ts';
import { defaultStage, formatOf } from '../shared/io/save.ts';
import { withMissed } from '../shared/io/step-figures.ts';
import type { Settings, Stage } from '../shared/options.ts';
import {
  type Advice,
  changesScan,
  preparationAdvice,
  type Prepared,
  prepareScan,
  scaledViews,
  scaleScan,
} from '../shared/prepare.ts';
import type { Report } from '../shared/report.ts';
import {
  type Cleaning,
  cleanScan,
  keepsTolerance,
  measureDeviation,
  measureShape,
  runStage,
  type StageFigures,
  type StageRequest,
  stagesUpTo,
} from '../shared/stages.ts';
import { type Finding, stageSize, verdict } from '../shared/verdict.ts';
import { counted, formatSeconds } from '../shared/wording.ts';
import type { ReconstructCommand } from './arguments.ts';
import { checkWritable, diskSource, partOf, writeWhole } from './files.ts';
import { idleOptions, WITH_FIELDS } from './idle-options.ts';
import { writeOutput } from './output.ts';
import { clearBar, printable, progressBar, tell } from './terminal.ts';

/** Times each step, and tells of it when it is done. */
class Log {
  readonly seconds: Record<string, number> = {};

  async step<Result>(
    name: string,
    work: () => Result | Promise<Result>,
    summary: (result: Result) => string,
  ): Promise<Result> {
    const start = performance.now();
    const result = await work();
    this.seconds[name] = (performance.now() - start) / 1000;
    tell(`${name.padEnd(8)}${formatSeconds(this.seconds[name]).padStart(7)}  ${summary(result)}`);
    return result;
  }
}

const REMEDIES = {
  table: '--table remove takes that away.',
  align: '--align brings them together.',
  pick: 'On the page, three pairs of points can place it.',
};

function withFlag({ tone, text, remedy }: Advice): Finding {
  return { tone, text: remedy ? `${text} ${REMEDIES[remedy.kind]}` : text };
}

async function prepare(engine: Engine, settings: Settings, log: Log): Promise<Prepared> {
  const work = () => prepareScan(engine, settings, progressBar);
  const summary = ({ views, tables }: Prepared) =>
    [
      settings.align && counted(views.length, 'view'),
      settings.table === 'remove' && counted(tables, 'table'),
    ]
      .filter(Boolean)
      .join(', ');
  const prepared = changesScan(settings) ? await log.step('prepare', work, summary) : work();
  scaleScan(engine, settings.scale);
  return prepared;
}

async function runStages(engine: Engine, request: StageRequest, log: Log) {
  const { stage, settings } = request;
  const cleaning = await log.step(
    'clean',
    () => cleanScan(engine, settings, progressBar),
    ({ strays }) => `${counted(strays.length, 'point')} set aside`,
  );
  if (keepsTolerance(request)) checkTolerance(settings, cleaning);
  const figures: Partial<Record<Stage, StageFigures[Stage]>> = {};
  for (const next of stagesUpTo(stage, settings.method)) {
    figures[next] = await log.step(
      next,
      () => runStage(engine, { ...request, stage: next }, progressBar),
      stageSize,
    );
  }
  const deviation = await log.step(
    'check',
    () => measureDeviation(engine, { stage, settings }, progressBar),
    ({ checked }) => counted(checked, 'point'),
  );
  return { cleaning, deviation, figures: figures as Partial<StageFigures> };
}

function scanFigures(cleaning: Cleaning): Report['scan'] {
  const { diameter, spacing, noise, mostNoise, sampling, seenFrom, strays } = cleaning;
  return { diameter, spacing, noise, mostNoise, sampling, seenFrom, setAside: strays.length };
}

function printFindings(findings: Finding[]): void {
  clearBar();
  for (const { tone, text } of findings) {
    if (tone === 'warning') tell(`Warning: ${text}`);
    else console.log(printable(text));
  }
}

export async function reconstruct(engine: Engine, command: ReconstructCommand): Promise<void> {
  const { scans, output } = command;
  const format = formatOf(output, command.stage ?? defaultStage(output));
  checkWritable(output, scans);
  if (command.report) checkWritable(command.report, [...scans, output]);

  const log = new Log();
  const opened = await log.step(
    'read',
    () => openFiles(engine, scans.map(diskSource), command.settings, progressBar),
    (found) => (found.kind === 'scan' ? counted(found.input.points, 'point') : 'a model'),
  );
  const scan = opened.kind === 'scan' ? opened : undefined;
  const isDesign = opened.kind === 'model' && opened.method === 'cad';
  const stage = command.stage ?? (isDesign ? 'cad' : defaultStage(output));
  const idle = idleOptions({ ...command, stage }, opened, format);
  for (const text of idle) tell(`Warning: ${text}`);
  const unit = command.settings.unit ?? opened.unit;
  const request = {
    stage,
    settings: { ...command.settings, unit },
    withFields: WITH_FIELDS.includes(format),
  };
  const prepared = scan && (await prepare(engine, request.settings, log));
  // Told at once, since the user may rather stop and take the advice.
  const advice = prepared ? preparationAdvice(request.settings, prepared).map(withFlag) : [];
  printFindings(advice.filter(({ tone }) => tone === 'warning'));
  const run = scan && (await runStages(engine, request, log));
  const figures: Partial<StageFigures> = run?.figures ?? { [stage]: runStage(engine, request) };
  const shape = measureShape(engine, request);
  const bodies = measureBodies(engine, request);
  const written = await log.step(
    'write',
    () => {
      const saved = { ...request, format, up: command.up ?? scan?.up, part: partOf(scans[0]) };
      return writeOutput(engine, command, saved, { bodies: bodies.length, down: prepared?.down });
    },
    ({ output: { files } }) => (files.length > 1 ? counted(files.length, 'file') : files[0]),
  );

  const deviation = run && withMissed(run.deviation, written.step);
  const findings = [
    ...verdict({
      ...run,
      deviation,
      shape,
      unit,
      solid: run?.figures.solid,
      surface: run?.figures.surface,
      bounded: keepsTolerance(request),
    }),
    ...designFindings(figures.cad, unit, shape.size),
    ...bodyFindings(bodies, unit),
    ...advice.filter(({ tone }) => tone !== 'warning'),
    ...[...(scan?.notes ?? []), ...written.notes].map((text): Finding => ({ tone: 'note', text })),
  ];
  printFindings(findings);
  if (!command.report) return;
  const texts = (wanted: Finding['tone']) =>
    findings.flatMap(({ tone, text }) => (tone === wanted ? text : []));
  const report: Report = {
    input: scan?.input,
    unit,
    scan: run && scanFigures(run.cleaning),
    ...figures,
    shape,
    bodies,
    views: command.settings.align
      ? prepared && scaledViews(prepared, command.settings.scale)
      : undefined,
    output: written.output,
    deviation,
    step: written.step,
    seconds: log.seconds,
    threads: engine.threads,
    peakMemoryBytes: 1024 * process.resourceUsage().maxRSS,
    notes: texts('note'),
    warnings: [
      ...idle,
      ...advice.flatMap(({ tone, text }) => (tone === 'warning' ? text : [])),
      ...texts('warning'),
    ],
  };
  writeWhole(command.report, `${JSON.stringify(report, undefined, 2)}\n`);
}
