import { startEngine } from '../../library/node/engine.ts';
import { PREPARATION_OPTIONS } from '../../shared/prepare.ts';
import { OPTION_NAMES, OPTIONS } from '../../shared/options.ts';
import { compile } from './type-check.js';

/** @param {string[]} names */
const everyKey = (names) =>
  JSON.stringify(Object.fromEntries(names.map((name) => [name, true])), null, 2);

/**
 * What is wrong if an engine has these calls and reads these settings, as the compiler words it.
 * @param {{ calls: string[], settings: string[] }} api
 */
export function contractErrors({ calls, settings }) {
  const read = OPTION_NAMES.filter(
    (name) => OPTIONS[name].stage && !PREPARATION_OPTIONS.includes(name),
  );
  const text = `
    import type { CallName } from './shared/engine/calls.ts';
    import type { Settings } from './shared/options.ts';
    export const calls: Record<CallName, true> = ${everyKey(calls)};
    export const settingsInEngine = ${everyKey(settings)} satisfies Partial<Record<keyof Settings, true>>;
    export const optionsOfStages: Partial<Record<keyof typeof settingsInEngine, true>> = ${everyKey(read)};`;
  return compile(['web/worker/lesson-calls.ts'], { text });
}

/**
 * Fails the build if the engine and the TypeScript do not know the same calls and settings.
 * @returns {import('vite').Plugin}
 */
export function contract() {
  return {
    name: 'contract',
    async buildStart() {
      const engine = await startEngine(1);
      const errors = contractErrors(engine.call('describeApi', {}));
      engine.close();
      if (errors) this.error(`The engine and shared/engine/calls.ts disagree:\n${errors}`);
    },
  };
}
