import { InputError } from '../../shared/engine/failure.ts';
import { type Format, FORMATS, type SavedStage, type SaveRequest } from '../../shared/io/save.ts';
import { judgedResult, stemOf, unitOf } from './derived.ts';
import { enqueue } from './jobs.ts';
import { motionOf } from './reconstruct.ts';
import { type Source, type State, state, update } from './state.ts';

/** Long enough for the browser to have started on the largest file. */
const ADDRESS_LIFETIME_MS = 60_000;

export function download(content: Blob, name: string): void {
  const address = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), ADDRESS_LIFETIME_MS);
}

/** The stage that was asked for if the format can hold it, and else the surface. */
export function savedStage({ stage, scan, results }: State, format: Format): SavedStage {
  // STEP holds the CAD stage, but for one who has seen that and gone back to the surface.
  if (format === 'step' && scan?.points && !(stage === 'surface' && results.cad)) return 'cad';
  return FORMATS[format].stages.includes(stage) ? stage : 'surface';
}

/** A file has the time at which it was last changed. Any other source is made now. */
function partOf(source: Source): SaveRequest['part'] {
  const time = source.kind === 'files' ? source.files[0].lastModified : Date.now();
  return { name: stemOf(source), time: new Date(time).toISOString() };
}

/** Waits for the work under way, so that a click need not. */
export function save(format: Format, body?: number): void {
  enqueue('save', async (job) => {
    const now = state.peek();
    if (!now.scan) return;
    const stage = savedStage(now, format);
    const made = stage === 'points' || stage === 'cad' ? now : now.results[stage];
    if (!made) {
      const ready = judgedResult(now)?.stage ?? 'points';
      throw new InputError(
        `There is no ${stage} to save yet. Finish it, or choose the ${ready} stage.`,
      );
    }
    await job.use(now.scan.input);
    job.announce('Writing the file');
    const { source } = now.scan.input;
    const settings = { ...made.settings, unit: unitOf(now), toUnit: now.settings.toUnit };
    const placed = stage === 'points' ? judgedResult(now) : { stage, settings };
    const motion = placed && (await motionOf(job, placed));
    const { bytes, notes } = await job.call('write', {
      stage,
      settings,
      format,
      up: now.up,
      part: partOf(source),
      motion,
      body,
    });
    const number = body === undefined ? '' : `-${body + 1}`;
    const name = `${stemOf(source)}${number}${stage === 'surface' || format === 'step' ? '' : `-${stage}`}.${format}`;
    download(new Blob([bytes], { type: FORMATS[format].mediaType }), name);
    if (notes.length > 0) update({ message: { tone: 'info', text: notes.join(' ') } });
  });
}
