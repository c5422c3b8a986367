// Chooses how coarsely a model may be rounded for a link. The other end is wasm/api/records.cpp.
import type { Engine } from '../engine/engine.ts';
import { Failure } from '../engine/failure.ts';
import type { OpenedModel } from '../io/open.ts';
import type { Settings } from '../options.ts';
import type { Frame, StageRequest } from '../stages.ts';
import type { FieldRecord, ModelRecord } from '../stages/records.ts';
import { MOST_CHARACTERS, packModel, unpackModel } from './packed-model.ts';

/** The first step that is tried, in tolerances. Each next one is half as large. */
const COARSEST_STEP = 1 / 4;
const ATTEMPTS = 12;
/** How far rounding may move the surface, as a root mean square in tolerances. More would show. */
const MOST_SHIFT = 1 / 16;

/** In diameters. What is square or tangent in a design has to stay so. */
const DESIGN_STEP = 2 ** -32;

/** Of the colour's range. */
const COLOUR_TOLERANCE = 0.08;
/** For each channel. About a character and a half of the link goes to each. */
const MOST_COLOUR_WEIGHTS = 1200;

export interface SharedModel {
  /** Missing if no link can hold the model. */
  packed: string | undefined;
  /** The view frame of whoever opens it. */
  frame: Frame;
  hasColour: boolean;
}

/** Drops a channel's finest levels until it is small. Its nodes are a depth and three indices each. */
function coarsened(channel: FieldRecord): FieldRecord {
  const [{ weights }, { nodes }] = [channel.reals, channel.integers];
  if (nodes.length <= 4 * MOST_COLOUR_WEIGHTS) return channel;
  const firstDropped = nodes[4 * MOST_COLOUR_WEIGHTS];
  const end = nodes.findIndex((depth, i) => i % 4 === 0 && depth === firstDropped);
  return {
    ...channel,
    reals: { ...channel.reals, weights: weights.slice(0, 1 + end / 4) },
    integers: { ...channel.integers, nodes: nodes.slice(0, end) },
  };
}

/** `farthest` is how far a point of the scan may lie from the rounded surface, in the scan's units. */
function isFaithful(engine: Engine, settings: Settings, record: ModelRecord, farthest: number) {
  const { frame, tolerance = 0 } = record;
  try {
    const { sameTopology, shift, deviation = 0 } = engine.call('tryRecord', { settings, record });
    return (
      sameTopology && shift <= MOST_SHIFT * tolerance && deviation * frame.diameter <= farthest
    );
  } catch (thrown) {
    // Coarse rounding can make a record that no surface fits.
    if (Failure.from(thrown).kind === 'input') return false;
    throw thrown;
  }
}

async function coarsestStep(
  engine: Engine,
  settings: Settings,
  record: ModelRecord,
  farthest: number,
) {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const step = Number(((COARSEST_STEP * (record.tolerance ?? 0)) / 2 ** attempt).toPrecision(2));
    const packed = packModel(record, step);
    if (packed.length > MOST_CHARACTERS) break;
    if (isFaithful(engine, settings, await unpackModel(packed), farthest)) return step;
  }
  return undefined;
}

/** The shortest text that keeps the shape, with a coarse colour if there is room for that too. */
export async function shareModel(
  engine: Engine,
  request: StageRequest,
  farthest = Infinity,
): Promise<SharedModel> {
  const { settings, stage } = request;
  const recorded = engine.call('recordModel', { ...request, colourTolerance: COLOUR_TOLERANCE });
  const plain = { ...recorded, unit: settings.unit, fields: [] };
  const step =
    stage === 'cad' ? DESIGN_STEP : await coarsestStep(engine, settings, plain, farthest);
  // A channel that an implicit fit holds in its own cells has no levels to drop.
  const isSpline = recorded.fields.every(({ reals }) => 'weights' in reals);
  const coloured = { ...plain, fields: isSpline ? recorded.fields.map(coarsened) : [] };
  const { frame } = recorded;
  for (const record of [coloured, plain]) {
    const packed = step && packModel(record, step);
    if (packed && packed.length <= MOST_CHARACTERS)
      return { packed, frame, hasColour: record.fields.length > 0 };
  }
  return { packed: undefined, frame, hasColour: false };
}

/** Makes a link's model the engine's. Throws InputError. */
export async function openSharedModel(engine: Engine, packed: string): Promise<OpenedModel> {
  const record = await unpackModel(packed);
  engine.call('openRecord', { record });
  const { method, frame, unit, tolerance } = record;
  return { kind: 'model', method, frame, unit, tolerance: tolerance && tolerance * frame.diameter };
}
