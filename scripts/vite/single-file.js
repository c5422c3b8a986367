import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { OFFLINE_COPY } from '../../web/offline/names.ts';
import { root } from '../lib/shell.js';
import { bundleScript } from './bundle.js';

const INLINE_ENGINE = 'virtual:inline-engine';

async function inlineEngineModule() {
  const parts = {
    engineScript: readFileSync(join(root, 'public/engine/solo.js'), 'utf8'),
    engineWasm: readFileSync(join(root, 'public/engine/solo.wasm'), 'base64'),
    workerScript: await bundleScript(join(root, 'web/worker/main.ts')),
  };
  return Object.entries(parts)
    .map(([name, text]) => `export const ${name} = ${JSON.stringify(text)};`)
    .join('\n');
}

/**
 * Either of these in a script's text would make the HTML parser end it elsewhere.
 * @param {string} code
 */
const escapeScript = (code) => code.replace(/<(?=\/script|!--)/gi, '\\x3C');

/**
 * Puts the page, the worker and the engine without threads into one HTML file.
 * @returns {import('vite').Plugin}
 */
export function singleFile() {
  return {
    name: 'single-file',
    enforce: 'post',
    config: () => ({ resolve: { alias: { './spawn.ts': './spawn-inline.ts' } } }),
    resolveId: (id) => (id === INLINE_ENGINE ? `\0${id}` : undefined),
    load: (id) => (id === `\0${INLINE_ENGINE}` ? inlineEngineModule() : undefined),
    transformIndexHtml: {
      order: 'pre',
      handler: (html) => html.replace(/<link rel="manifest".*>/, ''),
    },
    generateBundle(_, bundle) {
      /** @param {string} name */
      const take = (name) => {
        const file = bundle[name];
        Reflect.deleteProperty(bundle, name);
        return file.type === 'chunk' ? file.code : String(file.source);
      };
      const icon = readFileSync(join(root, 'web/assets/logo.svg'), 'base64');
      const tags =
        /<script [^>]*src="\.\/(.*?)"><\/script>|<link rel="(stylesheet|icon)"[^>]*href="\.\/(.*?)" ?\/?>/g;
      /** @type {(tag: string, script: string, rel: string, linked: string) => string} */
      const inline = (_tag, script, rel, linked) => {
        if (script) return `<script type="module">${escapeScript(take(script))}</script>`;
        const content = take(linked);
        return rel === 'icon'
          ? `<link rel="icon" href="data:image/svg+xml;base64,${icon}">`
          : `<style>${content}</style>`;
      };
      const source = take('index.html').replace(tags, inline);
      const left = Object.keys(bundle);
      if (left.length > 0) this.error(`not inside the single file: ${left.join(', ')}`);
      this.emitFile({ type: 'asset', fileName: OFFLINE_COPY, source });
    },
  };
}
