// How the single file starts its worker: from file://, only a classic worker made from a Blob runs.
import { engineScript, engineWasm, workerScript } from 'virtual:inline-engine';

import type { Launch } from './protocol.ts';

const address = URL.createObjectURL(
  new Blob([engineScript, '\n', workerScript], { type: 'text/javascript' }),
);

export function spawn(): { worker: Worker; launch: Launch } {
  const wasmBinary = Uint8Array.from(atob(engineWasm), (byte) => byte.charCodeAt(0)).buffer;
  return { worker: new Worker(address), launch: { wasmBinary } };
}
