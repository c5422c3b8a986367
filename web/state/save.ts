// Downloads what the page shows.
import { type Placement, placementOf, writeFile } from '../../library/output.ts';
import { InputError } from '../../shared/engine/failure.ts';
import {
  canHold,
  defaultStage,
  type Format,
  FORMATS,
  type SavedStage,
} from '../../shared/io/save.ts';
import { inScanUnits } from '../../shared/lengths.ts';
import type { SectionPlane } from '../../shared/planes.ts';
import { bearingOf, zeroOf } from './axes.ts';
import { judgedResult, shownResult, stemOf, unitOf, usualStage } from './derived.ts';
import { enqueue, type Job } from './jobs.ts';
import { showStage } from './reconstruct.ts';
import { type Scan, type State, state, update } from './state.ts';
import { LEVEL } from './view.ts';

/** Long enough for the browser to have started on the largest file. */
const ADDRESS_LIFETIME_MS = 60_000;

const FOR_TRUE_ARCS = 'A section of the CAD stage has true lines and arcs.';

export function download(content: Blob, name: string): void {
  const address = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), ADDRESS_LIFETIME_MS);
}

/** The stage that is asked for if the format can hold it, and else the one that it is best for. */
export function savedStage({ stage, scan, results, settings }: State, format: Format): SavedStage {
  if (!scan) return stage;
  if (scan.model) return usualStage(scan);
  // STEP is for the CAD stage, but for one who has seen that and gone back to the surface.
  const best = defaultStage(format, settings);
  const isBestUnseen = best !== usualStage(scan) && !results[best];
  if (FORMATS[format].isDrawing) return stage === 'points' ? usualStage(scan) : stage;
  return canHold(format, stage, settings) && !isBestUnseen ? stage : best;
}

/** The page's section, on the axes and in the unit of the file. */
function sectionIn(placement: Placement, now: State, scan: Scan): [SectionPlane, Placement] {
  if (!now.section) throw new InputError('There is no section to save. Turn one on first.');
  const { axis, position } = now.section;
  const along = zeroOf(axis, now) + scan.view.diameter * position;
  const place = along / inScanUnits(placement.toUnit, placement.unit);
  if (axis !== LEVEL)
    return [
      { axis, place },
      { ...placement, motion: now.motion },
    ];
  const motion = [...bearingOf(now).flatMap((row) => [...row, 0]), 0, 0, 0, 1];
  return [
    { axis: 2, place },
    { ...placement, motion },
  ];
}

async function write(job: Job, now: State, scan: Scan, format: Format, body?: number) {
  const shown = shownResult(now);
  const subject =
    now.stage === 'points' ? { scan, stage: now.stage, settings: now.settings } : shown;
  const { label, stages, mediaType, isDrawing } = FORMATS[format];
  if (!subject || !stages.includes(subject.stage))
    throw new InputError(`There is nothing to save as ${label} yet.`);
  job.announce('Writing the file');
  const judged = judgedResult(now);
  const placed = judged
    ? await placementOf(job, judged, now.settings)
    : { unit: unitOf(now), toUnit: now.settings.toUnit, motion: undefined };
  const [section, placement] = isDrawing ? sectionIn(placed, now, scan) : [undefined, placed];
  const up = Array.isArray(now.up) ? undefined : now.up;
  const { bytes, notes } = await writeFile(job, subject, { format, body, section, up }, placement);

  const isUsual = subject.stage === usualStage(scan) || format === 'step';
  const parts = [
    stemOf(scan.input.source),
    body !== undefined && body + 1,
    isDrawing ? 'section' : !isUsual && subject.stage,
  ];
  download(new Blob([bytes], { type: mediaType }), `${parts.filter(Boolean).join('-')}.${format}`);
  if (isDrawing && subject.stage !== 'cad' && scan.points) notes.push(FOR_TRUE_ARCS);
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
  if (stage !== before.stage || !shown || !FORMATS[format].stages.includes(shown.stage))
    showStage(stage);
  enqueue('save', async (job) => {
    const now = state.peek();
    if (savedStage(now, format) !== now.stage) save(format, body);
    else if (now.scan) await write(job, now, now.scan, format, body);
  });
}
