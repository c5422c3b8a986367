import { signal } from '@preact/signals';

import { requestOf } from '../../library/pipeline.ts';
import type { SharedModel } from '../../shared/link/share-model.ts';
import type { Frame, Vector } from '../../shared/stages.ts';
import { axesOf, directionOf, dot } from '../state/axes.ts';
import { fromView, sharedResult, stemOf, toView, unitOf } from '../state/derived.ts';
import { withoutLastRemoval } from '../state/input.ts';
import { enqueue, type Job } from '../state/jobs.ts';
import { INITIAL_STATE, type State, state } from '../state/state.ts';
import type { Section } from '../state/view.ts';
import type { StageResult } from '../worker/service.ts';
import { linkTo } from './address-bar.ts';
import { formatHash } from './hash.ts';

export interface Links {
  /** Holds the fitted model itself. Missing if that is too large. */
  model: string | undefined;
  hasColour: boolean;
  /** Names the scan and the settings. Missing if those cannot give this result again. */
  view: string | undefined;
}

/** Set while the dialog is open. */
export const links = signal<Links | undefined>(undefined);

async function pack(job: Job, now: State, result: StageResult): Promise<SharedModel> {
  const { scan, deviation, settings, mesh } = result;
  const { source } = scan.input;
  if (source.kind === 'link')
    return { packed: source.packed, frame: scan.view, hasColour: !!mesh.colours };
  await job.use(scan.input);
  job.announce('Packing the model');
  const request = requestOf({ ...result, settings: { ...settings, unit: unitOf(now) } });
  return job.call('pack', request, deviation && Math.max(deviation.promised, deviation.max));
}

/** The same view, without what needs the scan, in the frame that the model opens in. */
function modelView(now: State, from: Frame, to: Frame): State {
  const { display, camera, section } = now;
  const moved = (place: Vector) => toView(to, fromView(from, place));
  const isOfModel = ['natural', 'plain', 'patches'].includes(display.colouring);
  const { cut } = now.settings;
  const down = now.motion && (axesOf(now)[2].map((x) => Number((-x).toFixed(4))) as Vector);
  const movedSection = ({ axis, position, flipped }: Section) => {
    const direction = directionOf(axis, now);
    const place = moved(direction.map((x) => position * x) as Vector);
    return { axis, position: dot(direction, place), flipped };
  };
  return {
    ...INITIAL_STATE,
    settings: { ...INITIAL_STATE.settings, cut, down },
    up: now.up,
    orthographic: now.orthographic,
    display: { ...display, points: false, ...(!isOfModel && { colouring: 'natural' }) },
    camera: camera && { eye: moved(camera.eye), target: moved(camera.target) },
    section: section && movedSection(section),
  };
}

function viewLink(now: State, { scan, settings }: StageResult): string | undefined {
  const { source } = scan.input;
  const hasAddress = source.kind === 'sample' || (source.kind === 'files' && !!source.address);
  const isEdited = !!withoutLastRemoval(scan.input) || now.picks.length > 0 || !!settings.kept;
  // After a cancel, the page's settings are not those of what it shows.
  const { unit, toUnit, orient, down } = now.settings;
  const shown = { ...now, settings: { ...settings, unit, toUnit, orient, down } };
  return hasAddress && !isEdited ? linkTo(formatHash(shown)) : undefined;
}

/** Waits for the work under way, and shares what the page ends on. */
export function share(): void {
  enqueue('share', async (job) => {
    const now = state.peek();
    const result = sharedResult(now);
    if (!result) return;
    const { packed, frame, hasColour } = await pack(job, now, result);
    const name = stemOf(result.scan.input.source);
    const viewed = modelView(now, result.scan.view, frame);
    links.value = {
      model: packed && linkTo(formatHash(viewed, { kind: 'link', packed, name })),
      hasColour,
      view: viewLink(now, result),
    };
  });
}
