// Holds the layers of the C++ core, as ESLint holds those of the TypeScript.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { fail, root } from './shell.js';

/** The folders of wasm/, from the bottom up. A file includes from its own and from those below. */
const LAYERS = [
  ['geometry'],
  ['scan', 'table'],
  ['align', 'bodies', 'measure', 'scanner'],
  ['handles', 'prepare', 'surface'],
  ['brep', 'field', 'io', 'solid'],
  ['reduce', 'step'],
  ['apatch', 'cad', 'implicit', 'subdivision'],
  ['inspect', 'pipeline', 'tour'],
  ['api'],
];

/**
 * All that a later stage may know of these.
 * @type {Partial<Record<string, string[]>>}
 */
const PUBLIC_HEADERS = { solid: ['solid.h'], reduce: ['tagged_mesh.h'] };
/** They run the stages, or take them apart. */
const ABOVE_THE_STAGES = LAYERS.slice(-2).flat();

/** @param {string} folder */
const levelOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));

/**
 * Whether a file in the folder `user` may include this path, from wasm/.
 * @param {string} user
 * @param {string} path
 */
export function mayInclude(user, path) {
  const [folder, ...rest] = path.split('/');
  if (folder === user) return true;
  if (levelOf(folder) < 0 || levelOf(folder) >= levelOf(user)) return false;
  return (
    ABOVE_THE_STAGES.includes(user) || (PUBLIC_HEADERS[folder]?.includes(rest.join('/')) ?? true)
  );
}

/** @param {string[]} files From the project's root. */
export function checkCoreLayers(files) {
  const faults = files.flatMap((file) =>
    [...readFileSync(join(root, file), 'utf8').matchAll(/^#include "(.+)"/gm)]
      .filter(([, path]) => !mayInclude(file.split('/')[1], path))
      .map(([, path]) => `  ${file} includes ${path}`),
  );
  if (faults.length > 0)
    fail(`These break the layers in scripts/lib/core-layers.js:\n${faults.join('\n')}`);
}
