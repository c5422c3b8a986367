import { build } from 'vite';

/**
 * A module and all that it imports, as one classic script.
 * @param {string} entry
 * @param {Record<string, string>} [define] Names to replace with these expressions.
 */
export async function bundleScript(entry, define = {}) {
  const built = await build({
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    define,
    build: { write: false, lib: { entry, formats: ['iife'], name: 'script' } },
  });
  const [bundle] = [built].flat();
  if (!('output' in bundle)) throw new Error(`${entry} gave no bundle`);
  return bundle.output[0].code;
}
