// Firefox and WebKit, which Playwright drives only in builds of its own. So a script in the page
// plays the user, and posts back what it has downloaded.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';

import { describe, expect, onTestFinished, test, vi } from 'vitest';

import { APP_FOLDER, host } from '../../scripts/lib/browser.js';
import { findFirefox } from '../../scripts/lib/toolchain.js';
import { temporaryFolder } from '../support/folder.js';
import { inspectStl } from '../support/stl.js';
import { asText, torusPoints } from '../support/torus.js';

const scratch = temporaryFolder();

/** Runs in the page. */
function playUser(scan, replyTo) {
  const reply = (path, body) => fetch(replyTo + path, { method: 'POST', mode: 'no-cors', body });
  const blobs = new Map();
  const { createObjectURL } = URL;
  URL.createObjectURL = (blob) => {
    const address = createObjectURL(blob);
    blobs.set(address, blob);
    return address;
  };
  HTMLAnchorElement.prototype.click = async function () {
    await reply(this.download, await blobs.get(this.href).arrayBuffer());
  };
  const steps = [
    [
      '.welcome',
      () => {
        const files = [new File([scan], 'ring.xyz')];
        const dataTransfer = { types: ['Files'], files, items: [] };
        dispatchEvent(Object.assign(new Event('drop'), { dataTransfer }));
      },
    ],
    ['.app:not(:has(.activity)) [aria-label^="Download"]', (button) => button.click()],
  ];
  setInterval(() => {
    const error = document.querySelector('.message.error')?.textContent;
    if (error && !error.includes('WebGL')) void reply('error', error);
    const found = steps.length > 0 && document.querySelector(steps[0][0]);
    if (found) steps.shift()[1](found);
  }, 200);
}

/** In a group of its own, so that its children end with it. */
function start(program, words, env = {}) {
  const child = spawn(program, words, {
    env: { ...process.env, HOME: mkdtempSync(join(scratch, 'home-')), ...env },
    stdio: ['ignore', 'pipe', 'ignore'],
    detached: true,
  });
  onTestFinished(async () => {
    if (child.exitCode !== null) return;
    process.kill(-child.pid, 'SIGTERM');
    await once(child, 'exit');
  });
  return child;
}

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

const BROWSERS = {
  Firefox(address) {
    const profile = mkdtempSync(join(scratch, 'profile-'));
    start(findFirefox(), ['--headless', '--no-remote', '--profile', profile, address]);
  },
  async WebKit(url) {
    const [display] = await once(start('Xvfb', ['-displayfd', '1']).stdout, 'data');
    const placeholder = createServer();
    const port = await listening(placeholder);
    await once(placeholder.close(), 'close');
    start('WebKitWebDriver', [`--port=${port}`], { DISPLAY: `:${String(display).trim()}` });
    const post = async (path, body) => {
      const request = { method: 'POST', body: JSON.stringify(body) };
      return (await (await fetch(`http://127.0.0.1:${port}/${path}`, request)).json()).value;
    };
    const { sessionId } = await vi.waitFor(() => post('session', { capabilities: {} }), 60_000);
    await post(`session/${sessionId}/url`, { url });
  },
};

describe.runIf(process.platform === 'linux').each(Object.keys(BROWSERS))('%s', (browser) => {
  test.each(['index.html', 'alphasolid.html'])('makes and saves a solid in %s', async (page) => {
    const inbox = createServer();
    onTestFinished(() => inbox.close());
    const replyTo = `http://localhost:${await listening(inbox)}/`;
    const folder = mkdtempSync(join(scratch, 'site-'));
    cpSync(APP_FOLDER, folder, { recursive: true });
    const script = `(${playUser})(...${JSON.stringify([asText(torusPoints(3000)), replyTo])})`;
    const html = readFileSync(join(folder, page), 'utf8');
    writeFileSync(
      join(folder, page),
      html.replace('<title>', () => `<script>${script}</script><title>`),
    );
    const site = await host({ folder, isolated: true });
    onTestFinished(site.close);

    const received = once(inbox, 'request');
    await BROWSERS[browser](
      page === 'index.html' ? site.address : pathToFileURL(join(folder, page)).href,
    );
    const [request, response] = await received;
    const bytes = await buffer(request);
    response.end();
    expect(request.url, request.url === '/error' ? String(bytes) : '').toBe('/ring.stl');
    expect(inspectStl(bytes)).toMatchObject({ watertight: true, genus: 1 });
  });
});
