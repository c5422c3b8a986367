import type { Listeners } from '../engine/engine.ts';
import { InputError } from '../engine/failure.ts';

/** Small, because one step may expand a thousandfold. */
export const PACKED_STEP_BYTES = 1 << 16;

/** What is unpacked is held in memory. This is text for more points than the engine takes. */
const MOST_BYTES = 2e9;

/** How much may be unpacked for one scan, over all its files and the archives inside them. */
export class Allowance {
  constructor(
    private readonly listeners: Listeners = {},
    private left = MOST_BYTES,
  ) {}

  /** Throws InputError if so many more bytes would be too many. */
  check(name: string, bytes: number): void {
    if (bytes > this.left)
      throw new InputError(`${name}: The file expands past the limit of 2 GB. Unpack it first.`);
  }

  spend(name: string, chunks: Uint8Array[], fraction: number): void {
    const bytes = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    this.check(name, bytes);
    this.left -= bytes;
    this.listeners.progress?.({ step: 'Unpacking', fraction });
  }
}
