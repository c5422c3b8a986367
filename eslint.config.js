import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** From the bottom up. A file imports only from its own folder and from the layers below it. */
const LAYERS = [
  ['shared'],
  ['library'],
  ['cli', 'web/controls', 'web/worker'],
  ['web/viewer'],
  ['web/state'],
  ['web/scene'],
  ['web/tools'],
  ['web/tour', 'web/sandbox'],
  ['web/link'],
  ['web/work'],
  ['web/offline'],
  ['web/panels'],
];

const layering = LAYERS.flatMap((layer, level) =>
  layer.map((folder) => {
    const barred = LAYERS.slice(level)
      .flat()
      .filter((other) => other !== folder);
    const names = folder.startsWith('web/')
      ? barred.map((other) => other.replace('web/', ''))
      : barred.map((other) => other.replace(/\/.*/, ''));
    const pattern = {
      regex: `^(\\.\\./)+(${[...new Set(names)].join('|')})/`,
      message: `${folder} may use only the layers below it: see LAYERS in eslint.config.js.`,
    };
    /** @type {import('eslint').Linter.RulesRecord} */
    const rules =
      barred.length > 0 ? { 'no-restricted-imports': ['error', { patterns: [pattern] }] } : {};
    return { files: [`${folder}/**/*.{ts,tsx}`], rules };
  }),
);

export default defineConfig(
  { ignores: ['build', 'dist', 'public/engine'] },
  js.configs.recommended,
  {
    files: ['{cli,library,scripts,shared,web}/**/*.{js,ts,tsx}', '*.config.{js,ts}'],
    extends: [typescript.configs.strictTypeChecked, typescript.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // The type checker knows the globals.
      'no-undef': 'off',
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  layering,
  {
    files: ['tests/**/*.{js,ts}'],
    extends: [typescript.configs.recommended],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
  {
    files: ['wasm/api/*.js'],
    languageOptions: {
      globals: {
        mergeInto: false,
        LibraryManager: false,
        Module: false,
        createEngine: false,
        wasmMemory: false,
      },
    },
  },
);
