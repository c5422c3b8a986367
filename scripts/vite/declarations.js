import { join } from 'node:path';

import { compile } from './type-check.js';

const ENTRIES = ['node/index.ts', 'browser/index.ts', 'browser/engine-builds.d.ts'];

/**
 * Writes the library's types beside its bundle.
 * @returns {import('vite').Plugin}
 */
export function declarations() {
  return {
    name: 'declarations',
    writeBundle({ dir = '' }) {
      const files = ENTRIES.map((entry) => `library/${entry}`);
      const errors = compile(files, { declarationDir: join(dir, 'types') });
      if (errors) this.error(errors);
    },
  };
}
