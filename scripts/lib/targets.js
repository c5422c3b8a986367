import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { announce, jobs, root, run } from './shell.js';
import { emscriptenEnvironment, ensureNodePackages, ensureTools } from './toolchain.js';

/** @param {string} folder */
const configured = (folder) => existsSync(join(root, folder, 'build.ninja'));

/** @param {string} target */
function buildEngine(target) {
  ensureTools('engine');
  announce(`Compiling to WebAssembly: ${target}`);
  const env = emscriptenEnvironment();
  if (!configured('build/wasm')) run('emcmake', ['cmake', '-GNinja', '-Bbuild/wasm'], env);
  run('ninja', ['-Cbuild/wasm', `-j${jobs}`, target], env);
}

/** @param {string} target */
export function buildNative(target) {
  ensureTools('native');
  announce(`Compiling natively: ${target}`);
  if (!configured('build/native')) run('cmake', ['-GNinja', '-Bbuild/native']);
  run('ninja', ['-Cbuild/native', `-j${jobs}`, target]);
}

/** @param {string} mode One of the modes of vite.config.ts. */
function bundle(mode) {
  ensureNodePackages();
  announce(`Bundling: ${mode}`);
  run('vite', ['build', '--mode', mode, '--logLevel', 'warn']);
}

/** What `npm run build` can be asked for, in the order that they depend on each other. */
export const TARGETS = {
  native: () => buildNative('core_tests'),
  engine: () => buildEngine('threaded'),
  solo: () => buildEngine('solo'),
  predicates: () => buildEngine('predicates'),
  cli: () => bundle('cli'),
  library: () => bundle('library'),
  single: () => bundle('single'),
  app: () => bundle('app'),
};

export function buildProduct() {
  for (const target of /** @type {const} */ (['engine', 'solo', 'cli', 'library', 'single', 'app']))
    TARGETS[target]();
}
