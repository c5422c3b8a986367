import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['build', 'dist', 'public/engine'] },
  js.configs.recommended,
  {
    files: ['{cli,scripts,shared,web}/**/*.{js,ts,tsx}', '*.config.{js,ts}'],
    extends: [typescript.configs.strictTypeChecked, typescript.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // The type checker knows the globals.
      'no-undef': 'off',
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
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
