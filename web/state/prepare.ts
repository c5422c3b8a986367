// Aligning the views, removing the table, setting the scale, and laying the result down.
import { Triangle, Vector3 } from 'three';

import { InputError } from '../../shared/engine/failure.ts';
import type { Length } from '../../shared/lengths.ts';
import type { Vector } from '../../shared/stages.ts';
import { fromView, judgedResult } from './derived.ts';
import { enqueue } from './jobs.ts';
import { measure } from './measure.ts';
import { changeSettings, dropKeptFit, refresh } from './reconstruct.ts';
import { state, update } from './state.ts';

const PAIRS = 3;

/** Whether a triangle in the view frame is too small or too flat to fix a pose. */
function isThin([a, b, c]: Vector[]): boolean {
  const LEAST_AREA = 0.002;
  return (
    new Triangle(new Vector3(...a), new Vector3(...b), new Vector3(...c)).getArea() < LEAST_AREA
  );
}

export function startPairing(view: number): void {
  update({
    pairing: { view, picks: [[], []] },
    tool: 'orbit',
    selection: undefined,
    section: undefined,
    comparing: false,
    camera: undefined,
  });
}

/** The first pane has the view that was left out, and the second those that were placed. */
export function pickPair(pane: number, position: Vector): void {
  const { pairing, scan } = state.peek();
  const leftOut = scan?.prepared?.leftOut.find(({ view }) => view === pairing?.view);
  if (!pairing || !scan || !leftOut) return;
  const picks = pairing.picks.map((some, i) =>
    i === pane ? [...some.slice(0, PAIRS - 1), position] : some,
  );
  if (picks.some((some) => some.length < PAIRS)) return update({ pairing: { ...pairing, picks } });
  if (picks.some(isThin)) {
    const text = 'Those three points lie close to one line. Pick them in a wide triangle.';
    return update({ message: { tone: 'error', text }, pairing: { ...pairing, picks: [[], []] } });
  }

  const { scale } = scan.input;
  const ownFrame = { origin: leftOut.centre, diameter: scan.view.diameter / scale };
  const picked = {
    view: pairing.view,
    own: picks[0].map((place) => fromView(ownFrame, place)),
    placed: picks[1].map((place) => fromView(scan.view, place).map((x) => x / scale) as Vector),
  };
  const others = state.peek().picks.filter(({ view }) => view !== pairing.view);
  update({ pairing: undefined, picks: [...others, picked], message: undefined });
  dropKeptFit();
  refresh();
}

/** Scales the scan so that the ruler reads this length. Throws InputError. */
export function setRulerLength({ amount, relative, unit }: Length): void {
  const { ruler, scan, settings } = state.peek();
  const { readings } = measure(ruler);
  if (!scan || readings.length === 0) return;
  const distance = scan.view.diameter * readings[0].value;
  if (relative || distance === 0)
    throw new InputError('Measure a length, and give what it really is, such as 25 mm.');
  const scale = Number(((scan.input.scale * amount) / distance).toPrecision(6));
  changeSettings({ scale, unit: unit ?? settings.unit });
}

export function layDown(position: Vector): void {
  update({ tool: 'orbit' });
  enqueue('edit', async (job) => {
    const { scan } = state.peek();
    const result = judgedResult(state.peek());
    if (!scan || !result) return;
    await job.use(scan.input);
    const { stage, settings } = result;
    const normal = await job.call('normalAt', { stage, settings }, fromView(scan.view, position));
    changeSettings({ orient: true, down: normal.map((x) => Number(x.toFixed(4))) as Vector });
  });
}
