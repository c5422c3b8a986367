import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';

import { OFFLINE_COPY, SERVICE_WORKER } from '../../web/offline/names.ts';
import { root } from '../lib/shell.js';
import { bundleScript } from './bundle.js';

/**
 * Gives the app in `folder` a service worker that lists its files. The worker's text changes with
 * any of them, which is how a browser learns of a new version.
 * @param {string} folder
 */
export async function writeServiceWorker(folder) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file !== SERVICE_WORKER && statSync(join(folder, file)).isFile())
    .sort();
  const hash = createHash('sha256');
  for (const file of files) hash.update(file).update(readFileSync(join(folder, file)));
  const script = await bundleScript(join(root, 'web/offline/service-worker.ts'), {
    APP_FILES: JSON.stringify(files.map((file) => file.replaceAll(sep, '/'))),
    APP_VERSION: JSON.stringify(hash.digest('hex').slice(0, 16)),
  });
  writeFileSync(join(folder, SERVICE_WORKER), script);
}

/** @returns {import('vite').Plugin} */
export function serviceWorker() {
  return {
    name: 'service-worker',
    async writeBundle({ dir = '' }) {
      copyFileSync(join(root, 'build/single', OFFLINE_COPY), join(dir, OFFLINE_COPY));
      await writeServiceWorker(dir);
    },
  };
}
