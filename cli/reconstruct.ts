import { findingsOf } from '../library/findings.ts';
import { inputOf, type Source } from '../library/input.ts';
import { placementOf } from '../library/output.ts';
import { loadScan, runStages } from '../library/pipeline.ts';
import { checkUnits, stageFor } from '../library/plan.ts';
import { reportOf } from '../library/report.ts';
import { type Session, Turn } from '../library/session.ts';
import { checkCut, defaultStage, formatOf, FORMATS } from '../shared/io/save.ts';
import { withMissed } from '../shared/io/step-figures.ts';
import { DEFAULT_SETTINGS } from '../shared/options.ts';
import type { Report } from '../shared/report.ts';
import type { Finding } from '../shared/verdict.ts';
import { counted } from '../shared/wording.ts';
import type { ReconstructCommand } from './arguments.ts';
import { checkWritable, writeWhole } from './files.ts';
import { printFindings, withFlag } from './findings.ts';
import { checkFormat, idleOptions } from './format-checks.ts';
import { writeOutput } from './output.ts';
import { progressBar, tellStep } from './terminal.ts';

const withTone = (tone: Finding['tone'], texts: string[]) => texts.map((text) => ({ tone, text }));

export async function reconstruct(
  session: Session,
  source: Source,
  command: ReconstructCommand,
): Promise<void> {
  const { scans, output, settings } = command;
  const format = formatOf(output, command.stage);
  checkWritable(output, scans);
  if (command.report) checkWritable(command.report, [...scans, output]);

  const turn = new Turn(session, { ...progressBar, ended: tellStep });
  const opened = await turn.read(source, settings.columns);
  const stage = stageFor(command, opened, defaultStage(format, settings));
  checkCut(format, stage, settings);
  checkFormat(format, command, opened);
  checkUnits(command, opened);
  const idle = withTone('warning', idleOptions(format, command, opened, stage));
  printFindings(idle);

  const scan = await loadScan(turn, inputOf(source, settings), opened.kind === 'model');
  // Told at once, since the user may rather stop and take the advice.
  const advice = findingsOf(scan, undefined).filter(({ tone }) => tone === 'warning');
  printFindings(advice);

  const withFields = !!FORMATS[format].holdsFields;
  const result = await runStages(turn, scan, { stage, settings, withFields });
  // A model keeps its scan's coordinates.
  const placing = format === 'json' ? { ...DEFAULT_SETTINGS, unit: settings.unit } : settings;
  const placement = await placementOf(turn, result, placing);
  const written = await turn.step(
    'write',
    () => writeOutput(turn, command, format, result, placement),
    ({ files }) => (files.length > 1 ? counted(files.length, 'file') : files[0]),
  );

  const deviation = result.deviation && withMissed(result.deviation, written.step);
  const judged = { ...result, deviation };
  const findings = [
    ...findingsOf(scan, judged, placement.unit).map(withFlag),
    ...withTone('note', written.notes),
  ];
  printFindings(findings.slice(advice.length));
  if (!command.report) return;
  const figures = reportOf(judged, placement, [...idle, ...findings], turn.seconds);
  const report: Report = {
    ...figures,
    output: { files: written.files, ...figures.output },
    step: written.step,
    peakMemoryBytes: 1024 * process.resourceUsage().maxRSS,
  };
  writeWhole(command.report, `${JSON.stringify(report, undefined, 2)}\n`);
}
