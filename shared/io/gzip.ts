import { Gunzip } from 'fflate';

import { InputError } from '../engine/failure.ts';
import { chunkedSource, type Source } from './source.ts';

/** Small, because one step may expand a thousandfold. */
const STEP_BYTES = 1 << 16;
/** The content is held in memory. This is text for more points than the engine takes. */
const MOST_BYTES = 2e9;

/** Throws InputError. */
export function gunzip(source: Source, onProgress: (fraction: number) => void): Source {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const stream = new Gunzip((chunk) => {
    chunks.push(chunk);
    size += chunk.length;
  });
  for (let offset = 0; offset < source.size; offset += STEP_BYTES) {
    onProgress(offset / source.size);
    const step = source.read(offset, Math.min(STEP_BYTES, source.size - offset)).slice();
    try {
      stream.push(step, offset + step.length === source.size);
    } catch {
      throw new InputError(
        `${source.name}: The gzip file is cut short or damaged, before byte ` +
          `${offset + step.length}. Copy or compress it again.`,
      );
    }
    if (size > MOST_BYTES)
      throw new InputError(
        `${source.name}: The file expands past the limit of 2 GB. Unpack it first.`,
      );
  }
  return chunkedSource(source.name, chunks);
}
