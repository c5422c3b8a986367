// Chooses how coarsely a model may be rounded for a link. The other end is wasm/api/records.cpp.
import type { Engine } from '../engine/engine.ts';
import { Failure } from '../engine/failure.ts';
import type { Settings } from '../options.ts';
import { MOST_CHARACTERS, type ModelRecord, packModel, unpackModel } from './packed-model.ts';

/** The first step that is tried, in tolerances. Each next one is half as large. */
const COARSEST_STEP = 1 / 4;
const ATTEMPTS = 12;
/** How far rounding may move the surface, as a root mean square in tolerances. More would show. */
const MOST_SHIFT = 1 / 16;

/** In diameters. What is square or tangent in a design has to stay so. */
const DESIGN_STEP = 2 ** -32;

/** In the scan's units. */
export interface Limits {
  /** That the model was fitted to. */
  tolerance: number;
  /** How far a point of the scan may lie from the rounded surface, if there is a scan. */
  deviation?: number;
}

interface Trial {
  sameTopology: boolean;
  shift: number;
  deviation?: number;
}

function isFaithful(
  engine: Engine,
  settings: Settings,
  record: ModelRecord,
  limits: Limits,
): boolean {
  const { diameter } = record.frame;
  try {
    const {
      sameTopology,
      shift,
      deviation = 0,
    } = engine.call<Trial>('tryRecord', { settings, record });
    return (
      sameTopology &&
      shift * diameter <= MOST_SHIFT * limits.tolerance &&
      deviation * diameter <= (limits.deviation ?? Infinity)
    );
  } catch (thrown) {
    // Coarse rounding can make a record that no surface fits.
    if (Failure.from(thrown).kind === 'input') return false;
    throw thrown;
  }
}

/** The shortest text whose surface keeps the limits, or nothing if no link can hold one. */
export async function shareModel(
  engine: Engine,
  settings: Settings,
  limits: Limits,
): Promise<string | undefined> {
  const record = { ...engine.call<ModelRecord>('recordModel', { settings }), unit: settings.unit };
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const step = (COARSEST_STEP * limits.tolerance) / record.frame.diameter / 2 ** attempt;
    const packed = packModel(record, Number(step.toPrecision(2)));
    if (packed.length > MOST_CHARACTERS) break;
    if (isFaithful(engine, settings, await unpackModel(packed), limits)) return packed;
  }
  return undefined;
}

/** The CAD stage as text, or nothing if no link can hold it. */
export function shareDesign(engine: Engine, settings: Settings): string | undefined {
  const record = engine.call<ModelRecord>('recordModel', { stage: 'cad', settings });
  const packed = packModel({ ...record, unit: settings.unit }, DESIGN_STEP);
  return packed.length > MOST_CHARACTERS ? undefined : packed;
}

/** Makes a link's model the engine's. Throws InputError. */
export async function openSharedModel(engine: Engine, packed: string): Promise<ModelRecord> {
  const record = await unpackModel(packed);
  engine.call('openRecord', { record });
  return record;
}
