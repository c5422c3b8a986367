// One mode for each thing that is shipped: the command line with the library for Node, the library
// for browsers, the hosted app and the single file.
import { resolve } from 'node:path';

import { defineConfig, type UserConfig } from 'vite';

import { contract } from './scripts/vite/contract.js';
import { declarations } from './scripts/vite/declarations.js';
import { inlineEngine } from './scripts/vite/inline-engine.js';
import { serviceWorker } from './scripts/vite/service-worker.js';
import { singleFile } from './scripts/vite/single-file.js';

const path = (relative: string) => resolve(import.meta.dirname, relative);

const cli: UserConfig = {
  publicDir: false,
  // For the LAZ decoder, which is CommonJS.
  define: { __dirname: 'import.meta.dirname' },
  ssr: { noExternal: true },
  build: {
    ssr: true,
    outDir: path('dist/cli'),
    target: 'node20',
    rolldownOptions: {
      input: {
        main: path('cli/main.ts'),
        library: path('library/node/index.ts'),
        worker: path('library/node/worker.ts'),
      },
    },
  },
};

const library: UserConfig = {
  publicDir: false,
  plugins: [contract(), inlineEngine(path('library/browser/worker.ts')), declarations()],
  build: {
    outDir: path('dist/library'),
    lib: { entry: path('library/browser/index.ts'), formats: ['es'], fileName: 'browser' },
  },
};

const page = { root: path('web'), base: './' };
const pageBuild: UserConfig['build'] = {
  // The first with light-dark(). Rewritten for older ones, it would ignore the theme switch.
  cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
  outDir: path('dist/app'),
  rolldownOptions: {
    checks: { circularDependency: true },
    onLog(level, log, print) {
      const isOurs = log.code === 'CIRCULAR_DEPENDENCY' && !log.message.includes('node_modules');
      print(isOurs ? 'error' : level, log);
    },
  },
  modulePreload: false,
  chunkSizeWarningLimit: 4000,
};

const single: UserConfig = {
  ...page,
  publicDir: false,
  plugins: [inlineEngine(path('web/worker/main.ts')), singleFile()],
  build: {
    ...pageBuild,
    outDir: path('build/single'),
    emptyOutDir: true,
    assetsInlineLimit: () => true,
  },
};

const app: UserConfig = {
  ...page,
  publicDir: path('public'),
  plugins: [serviceWorker()],
  worker: { format: 'es' },
  build: { ...pageBuild, emptyOutDir: true },
};

export default defineConfig(({ mode }) => ({ cli, library, single })[mode] ?? app);
