import type { Engine, Listeners } from './engine/engine.ts';

/** What to ask of the virtual scanner. wasm/scanner/scanner.h explains each. */
export interface ScannerOptions {
  shape: string;
  points: number;
  scale?: number;
  noise?: number;
  strays?: number;
}

/** Makes a scan of one of the virtual scanner's shapes the engine's scan. */
export function scanSample(engine: Engine, options: ScannerOptions, listeners?: Listeners): void {
  engine.call('scanSample', options, listeners);
}
