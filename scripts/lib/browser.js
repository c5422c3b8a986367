// The built app in headless Chromium, for the tests, the benchmark and the pictures.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';

import { chromium } from 'playwright-core';
import sirv from 'sirv';

import { root } from './shell.js';
import { findChromium } from './toolchain.js';

export const APP_FOLDER = join(root, 'dist/app');

/** @param {string[]} flags */
export function launchBrowser(...flags) {
  // A machine with no graphics card draws WebGL in software.
  return chromium.launch({
    executablePath: findChromium(),
    args: ['--enable-unsafe-swiftshader', '--disable-quic', ...flags],
  });
}

/**
 * A static host on this machine. Unless it is `isolated`, it sends no special header.
 * @param {{ folder?: string, path?: string, isolated?: boolean }} options
 */
export async function host({ folder = APP_FOLDER, path = '/', isolated = false }) {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(path)) return void response.writeHead(404).end();
    request.url = request.url.slice(path.length - 1);
    if (isolated) {
      response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
      response.setHeader('Cross-Origin-Embedder-Policy', 'require-corp');
    }
    files(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  return {
    address: `http://localhost:${port}${path}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/**
 * Waits until a scan is on the page and the engine has nothing left to do.
 * @param {import('playwright-core').Page} page
 */
export async function settled(page) {
  const frames = () =>
    new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  await page.evaluate(frames);
  await page.locator('.app:has(canvas):not(:has(.activity))').waitFor({ timeout: 0 });
  await page.evaluate(frames);
}
