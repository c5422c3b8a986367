import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { root } from '../lib/shell.js';
import { bundleScript } from './bundle.js';

const PREFIX = 'virtual:engine/';

/**
 * Offers each build of the engine as a module of text: see InlineBuild in library/browser/spawn.ts.
 * @param {string} worker The entry of the worker that is to hold it.
 * @returns {import('vite').Plugin}
 */
export function inlineEngine(worker) {
  /** @type {Promise<string> | undefined} */
  let workerScript;
  return {
    name: 'inline-engine',
    resolveId: (id) => (id.startsWith(PREFIX) ? `\0${id}` : undefined),
    async load(id) {
      if (!id.startsWith(`\0${PREFIX}`)) return undefined;
      const stem = join(root, 'public/engine', id.slice(PREFIX.length + 1));
      // A newer Emscripten starts its threads from the engine's own script.
      const helper = `${stem}.worker.js`;
      const build = {
        wasm: readFileSync(`${stem}.wasm`, 'base64'),
        engineScript: readFileSync(`${stem}.js`, 'utf8'),
        helperScript: existsSync(helper) ? readFileSync(helper, 'utf8') : '',
        workerScript: await (workerScript ??= bundleScript(worker)),
      };
      return `export default ${JSON.stringify(build)};`;
    },
  };
}
