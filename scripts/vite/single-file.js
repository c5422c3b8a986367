import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { OFFLINE_COPY } from '../../web/offline/names.ts';
import { root } from '../lib/shell.js';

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
    config: () => ({ resolve: { alias: { '../worker/spawn.ts': '../worker/spawn-inline.ts' } } }),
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
