// Compares a scan with a reference mesh.
import { InputError } from '../shared/engine/failure.ts';
import type { Settings } from '../shared/options.ts';
import type { Comparison } from '../shared/reference.ts';
import type { GivenFile } from './input.ts';
import { type Scan, settingsFor } from './pipeline.ts';
import type { Turn } from './session.ts';

export interface ComparisonRequest {
  /** The mesh, with any file that it refers to. */
  files: GivenFile[];
  /** False takes the two as they lie. */
  align: boolean;
  withMesh?: boolean;
}

/** Throws Failure. */
export async function compareScan(
  turn: Turn,
  scan: Scan,
  settings: Settings,
  request: ComparisonRequest,
): Promise<Comparison> {
  if (scan.model) throw new InputError('A model holds no points to compare. Open its scan.');
  await turn.use(scan.input);
  const files = await turn.readable(request.files);
  return turn.ask('compare', settingsFor(scan, settings), { ...request, files });
}
