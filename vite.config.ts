// One mode for each thing that is shipped: the command line, the hosted app and the single file.
import { resolve } from 'node:path';

import { defineConfig, type UserConfig } from 'vite';

import { serviceWorker } from './scripts/vite/service-worker.js';
import { singleFile } from './scripts/vite/single-file.js';

const path = (relative: string) => resolve(import.meta.dirname, relative);

const cli: UserConfig = {
  publicDir: false,
  // For the LAZ decoder, which is CommonJS.
  define: { __dirname: 'import.meta.dirname' },
  ssr: { noExternal: true },
  build: { ssr: path('cli/main.ts'), outDir: path('dist/cli'), target: 'node20' },
};

const page = { root: path('web'), base: './' };
const pageBuild = {
  // The first with light-dark(). Rewritten for older ones, it would ignore the theme switch.
  cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
  outDir: path('dist/app'),
  modulePreload: false,
  chunkSizeWarningLimit: 4000,
};

const single: UserConfig = {
  ...page,
  publicDir: false,
  plugins: [singleFile()],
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

export default defineConfig(({ mode }) => ({ cli, single })[mode] ?? app);
