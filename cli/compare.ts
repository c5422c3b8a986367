import { findingsOf } from '../library/findings.ts';
import { inputOf, type Source } from '../library/input.ts';
import { fileAt } from '../library/node/disk.ts';
import { cleanScan, loadScan } from '../library/pipeline.ts';
import { checkUnits } from '../library/plan.ts';
import { compareScan } from '../library/reference.ts';
import { type Session, Turn } from '../library/session.ts';
import { toleranceOf } from '../shared/finest-tolerance.ts';
import { formatSigned, referenceFigures, referenceFinding } from '../shared/reference.ts';
import { formatMeasure } from '../shared/verdict.ts';
import type { CompareCommand } from './arguments.ts';
import { printFindings } from './findings.ts';
import { clearBar, progressBar } from './terminal.ts';

export async function compare(
  session: Session,
  source: Source,
  command: CompareCommand,
): Promise<void> {
  const { settings, reference, inPlace, json } = command;
  const request = { files: [fileAt(reference)], align: !inPlace };
  const turn = new Turn(session, progressBar);
  const opened = await turn.read(source, settings.columns);
  checkUnits(command, opened);
  const scan = await loadScan(turn, inputOf(source, settings), opened.kind === 'model');
  printFindings(findingsOf(scan, undefined).filter(({ tone }) => tone === 'warning'));

  const comparison = await compareScan(turn, scan, settings, request);
  const unit = settings.unit ?? scan.unit;
  const tolerance = toleranceOf(settings.tolerance, await cleanScan(turn, scan, settings), unit);
  const figures = referenceFigures(comparison, tolerance);
  clearBar();
  if (json) return console.log(JSON.stringify({ unit, ...figures }, undefined, 2));
  const [lowest, highest, mean] = [figures.lowest, figures.highest, figures.mean].map((value) =>
    formatSigned(value, unit),
  );
  console.log(referenceFinding(figures, unit).text);
  console.log(
    `They lie from ${lowest} to ${highest}, with a mean of ${mean} and an RMS of ${formatMeasure(figures.rms, unit)}.`,
  );
}
