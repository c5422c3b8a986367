// Downloads what the page shows.
import { placementOf, writeFile } from '../../library/output.ts';
import { InputError } from '../../shared/engine/failure.ts';
import { defaultStage, type Format, FORMATS, type SavedStage } from '../../shared/io/save.ts';
import { judgedResult, shownResult, stemOf, unitOf, usualStage } from './derived.ts';
import { enqueue, type Job } from './jobs.ts';
import { showStage } from './reconstruct.ts';
import { type Scan, type State, state, update } from './state.ts';

/** Long enough for the browser to have started on the largest file. */
const ADDRESS_LIFETIME_MS = 60_000;

export function download(content: Blob, name: string): void {
  const address = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), ADDRESS_LIFETIME_MS);
}

const holds = (format: Format, stage: SavedStage) => FORMATS[format].stages.includes(stage);

/** The stage that is asked for if the format can hold it, and else the one that it is best for. */
export function savedStage({ stage, scan, results }: State, format: Format): SavedStage {
  if (!scan) return stage;
  if (scan.model) return usualStage(scan);
  // STEP is for the CAD stage, but for one who has seen that and gone back to the surface.
  const best = defaultStage(format);
  const isBestUnseen = best !== usualStage(scan) && !results[best];
  return holds(format, stage) && !isBestUnseen ? stage : best;
}

async function write(job: Job, now: State, scan: Scan, format: Format, body?: number) {
  const shown = shownResult(now);
  const subject =
    now.stage === 'points' ? { scan, stage: now.stage, settings: now.settings } : shown;
  if (!subject || !holds(format, subject.stage))
    throw new InputError(`There is nothing to save as ${FORMATS[format].label} yet.`);
  job.announce('Writing the file');
  const judged = judgedResult(now);
  const placement = judged
    ? await placementOf(job, judged, now.settings)
    : { unit: unitOf(now), toUnit: now.settings.toUnit, motion: undefined };
  const { bytes, notes } = await writeFile(job, subject, { format, body, up: now.up }, placement);

  const isUsual = subject.stage === usualStage(scan) || format === 'step';
  const parts = [
    stemOf(scan.input.source),
    body !== undefined && body + 1,
    !isUsual && subject.stage,
  ];
  const content = new Blob([bytes], { type: FORMATS[format].mediaType });
  download(content, `${parts.filter(Boolean).join('-')}.${format}`);
  if (notes.length > 0) update({ message: { tone: 'info', text: notes.join(' ') } });
}

/**
 * Waits for all the work under way, and saves what the page ends on. If the format needs another
 * stage, the page first turns to that, so that the figures are always those of the file.
 */
export function save(format: Format, body?: number): void {
  const before = state.peek();
  const stage = savedStage(before, format);
  const shown = shownResult(before);
  if (stage !== before.stage || !shown || !holds(format, shown.stage)) showStage(stage);
  enqueue('save', async (job) => {
    const now = state.peek();
    if (savedStage(now, format) !== now.stage) save(format, body);
    else if (now.scan) await write(job, now, now.scan, format, body);
  });
}
