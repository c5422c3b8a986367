import { signal } from '@preact/signals';

import { DEFAULT_SETTINGS } from '../../shared/options.ts';
import { shownDesign, unitOf } from '../state/derived.ts';
import { withoutLastRemoval } from '../state/input.ts';
import { enqueue, type Job } from '../state/jobs.ts';
import { type Scan, type State, state } from '../state/state.ts';
import { linkTo } from './address-bar.ts';
import { formatHash } from './hash.ts';

export interface Links {
  /** Holds the fitted model itself. Missing if that is too large. */
  model: string | undefined;
  /** Names the scan and the settings. Missing if the scan has no address. */
  view: string | undefined;
}

/** Set while the dialog is open. */
export const links = signal<Links | undefined>(undefined);

async function packShown(job: Job, now: State, scan: Scan): Promise<string | undefined> {
  const { source } = scan.input;
  const { surface } = now.results;
  if (source.kind === 'link') return source.packed;
  await job.use(scan.input);
  job.announce('Packing the model');
  const design = shownDesign(now);
  if (design) return job.call('packDesign', { ...design.settings, unit: unitOf(now) });
  if (!surface) return undefined;
  const { deviation, settings } = surface;
  const limits = deviation
    ? { tolerance: deviation.tolerance, deviation: Math.max(deviation.promised, deviation.max) }
    : { tolerance: scan.tolerance ?? 0 };
  return job.call('pack', { ...settings, unit: unitOf(now) }, limits);
}

/** How the model is viewed, without what needs the scan. */
function modelView(now: State): State {
  const { colouring } = now.display;
  const display = {
    ...now.display,
    colouring: colouring === 'patches' ? colouring : ('natural' as const),
  };
  return {
    ...now,
    display,
    settings: DEFAULT_SETTINGS,
    stage: 'surface',
    tour: undefined,
    comparing: false,
  };
}

export function share(): void {
  enqueue('share', async (job) => {
    const now = state.peek();
    if (!now.scan) return;
    const { source } = now.scan.input;
    const isEdited = !!withoutLastRemoval(now.scan.input) || now.picks.length > 0;
    const packed = await packShown(job, now, now.scan);
    const addressed = source.kind === 'sample' || (source.kind === 'files' && !!source.address);
    links.value = {
      model: packed && linkTo(formatHash(modelView(now), { kind: 'link', packed })),
      view: addressed && !isEdited ? linkTo(formatHash(now)) : undefined,
    };
  });
}
