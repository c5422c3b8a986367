// `npm run lint` checks every file, and `npm run lint -- FILE...` only those.
// `npm run format` rewrites them with the two formatters.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

import { clangTidy } from './lib/clang-tidy.js';
import { checkCoreLayers } from './lib/core-layers.js';
import { announce, fail, root, run } from './lib/shell.js';
import { ensureNodePackages, ensureTools } from './lib/toolchain.js';

const { values, positionals } = parseArgs({
  options: { fix: { type: 'boolean' } },
  allowPositionals: true,
});
const listing = [
  'ls-files',
  '-z',
  '--cached',
  '--others',
  '--exclude-standard',
  '--',
  ...positionals,
];
const files = execFileSync('git', listing, { cwd: root, encoding: 'utf8' })
  .split('\0')
  .filter((file) => file && existsSync(join(root, file)));
if (files.length === 0) fail('No file of the project has that name.');

/**
 * @param {string} name
 * @param {RegExp} pattern
 * @param {(files: string[]) => unknown} check
 */
async function step(name, pattern, check) {
  const matching = files.filter((file) => pattern.test(file));
  if (matching.length === 0) return;
  announce(name);
  await check(matching);
}

ensureTools('native', 'lint');
ensureNodePackages();
await step('clang-format', /\.(h|cpp)$/, (some) =>
  run('clang-format', [...(values.fix ? ['-i'] : ['--dry-run', '--Werror']), ...some]),
);
await step('Prettier', /./, (some) =>
  run('prettier', [
    values.fix ? '--write' : '--check',
    '--ignore-unknown',
    '--log-level=warn',
    ...some,
  ]),
);
if (!values.fix) {
  await step('Layers of the core', /^wasm\/.*\.(h|cpp)$/, checkCoreLayers);
  await step('TypeScript', /\.(js|tsx?)$/, () => run('tsc', []));
  await step('ESLint', /\.(js|tsx?)$/, (some) => run('eslint', ['--max-warnings=0', ...some]));
  await step('clang-tidy', /\.cpp$/, clangTidy);
}
