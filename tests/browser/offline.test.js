import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';

import { expect, onTestFinished, test } from 'vitest';

import { APP_FOLDER, host } from '../../scripts/lib/browser.js';
import { writeServiceWorker } from '../../scripts/vite/service-worker.js';
import { temporaryFolder } from '../support/folder.js';
import { inspectStl } from '../support/stl.js';
import { asText, torusPoints } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visitBlind: visit, site } = await browserSuite();
const scratch = temporaryFolder();
const torus = asText(torusPoints(2000));

async function plainHost(folder) {
  const plain = await host({ folder, path: '/some/where/' });
  onTestFinished(plain.close);
  return plain;
}

async function installFrom(plain) {
  const user = await visit(plain.address, { serviceWorkers: 'allow' });
  await user.page.waitForFunction(() => crossOriginIsolated && document.querySelector('.welcome'));
  return user;
}

async function expectSolid(user, { threads }) {
  await user.open('ring.xyz', torus);
  expect((await user.text('.verdict')).includes('one thread')).toBe(!threads);
  expect(inspectStl((await user.download()).bytes)).toMatchObject({ watertight: true, genus: 1 });
}

test('a plain host under a sub-path gives threads, and then is not needed at all', async () => {
  const plain = await plainHost();
  const user = await installFrom(plain);
  plain.close();
  await user.context.setOffline(true);
  await user.page.reload();
  const { bytes } = await user.download(user.page.getByText('Save the app as one file'));
  expect(bytes.equals(readFileSync(join(APP_FOLDER, 'alphasolid.html')))).toBe(true);
  await expectSolid(user, { threads: true });
});

test('a first visit does not reload under a user who has begun, and keeps their work', async () => {
  const user = await visit('about:blank', { serviceWorkers: 'allow' });
  await user.page.addInitScript(() => {
    const { register } = ServiceWorkerContainer.prototype;
    const picking = new Promise((resolve) => addEventListener('click', resolve));
    ServiceWorkerContainer.prototype.register = function (script) {
      return picking.then(() => register.call(this, script));
    };
  });
  await user.page.goto((await plainHost()).address);
  const choosing = user.page.waitForEvent('filechooser');
  await user.button('Choose files').click();
  await user.page.getByText('the app can use every core').waitFor();
  await (
    await choosing
  ).setFiles({ name: 'ring.xyz', mimeType: 'text/plain', buffer: Buffer.from(torus) });
  await user.settled();
  await user.button('Reload').click();
  await user.button('Continue with ring.xyz').waitFor();
  expect(await user.page.evaluate(() => crossOriginIsolated)).toBe(true);
});

test('with no service worker the app works on one thread, and says so', async () => {
  const user = await visit((await plainHost()).address);
  await user.context.setOffline(true);
  await user.page.getByText('Save the app as one file').click();
  expect(await user.text('[role=alert]')).toContain('could not be fetched');
  await user.context.setOffline(false);
  await user.page.reload();
  await expectSolid(user, { threads: false });
});

test('an update is offered, leaves other tabs their work, and then replaces the cache', async () => {
  const folder = join(scratch, 'site');
  cpSync(APP_FOLDER, folder, { recursive: true });
  const user = await installFrom(await plainHost(folder));
  const cacheNames = () => user.page.evaluate(() => caches.keys());
  const [oldCache] = await cacheNames();

  const other = await user.newTab();
  await other.open('ring.xyz', torus);

  const index = join(folder, 'index.html');
  writeFileSync(index, readFileSync(index, 'utf8').replace('<title>', '<title>Next '));
  await writeServiceWorker(folder);
  await user.page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  expect(await user.text('.message')).toContain('new version');
  expect(await user.page.title()).toBe('Alphasolid');

  await user.button('Reload').click();
  await user.page.waitForFunction(() => document.title === 'Next Alphasolid');
  expect(await other.text('.verdict')).toContain('Watertight');
  const indexOf = ({ page }) => page.evaluate(async () => (await fetch('./')).text());
  expect(await indexOf(other)).not.toContain('Next');
  await other.page.close();
  await user.page.reload();
  await expect
    .poll(cacheNames, { timeout: 30_000 })
    .toEqual([expect.not.stringContaining(oldCache)]);
});

test('another project on the same port of this machine gets its own page', async () => {
  const folder = join(scratch, 'shared-port');
  cpSync(APP_FOLDER, folder, { recursive: true });
  const user = await installFrom(await plainHost(folder));
  writeFileSync(join(folder, 'index.html'), '<title>Another</title>');
  await user.page.reload();
  expect(await user.page.title()).toBe('Another');
  expect(await user.page.evaluate(() => caches.keys())).toEqual([]);
});

test('a browser that refuses 4 GB of shared memory gets less, or else one thread', async () => {
  for (const [mostPages, threads] of [
    [16_384, true],
    [0, false],
  ]) {
    const user = await visit();
    await user.context.route('**/assets/main-*.js', async (route) => {
      const limit = `WebAssembly.Memory = class extends WebAssembly.Memory {
        constructor(asked) { if (asked.maximum > ${mostPages}) throw new RangeError(); super(asked); }
      };`;
      const response = await route.fetch();
      await route.fulfill({ response, body: limit + (await response.text()) });
    });
    await user.page.reload();
    await expectSolid(user, { threads });
  }
});

test('the single file that the app offers works from file://, and asks for nothing else', async () => {
  const online = await visit();
  const { name, bytes } = await online.download(online.page.getByText('Save the app as one file'));
  expect(name).toBe('alphasolid.html');
  writeFileSync(join(scratch, name), bytes);
  const address = pathToFileURL(join(scratch, name)).href;
  const user = await visit(address, { offline: true });
  await expectSolid(user, { threads: false });
  expect(user.requests.filter((request) => !/^(blob|data):/.test(request))).toEqual([address]);
});

test('the first screen takes under 400 kB compressed, without the engine', async () => {
  const user = await visit();
  await user.page.waitForLoadState('networkidle');
  const files = user.requests
    .map((address) => address.replace(site.address, '') || 'index.html')
    .filter((file) => !/^(engine\/|data:)/.test(file));
  const sizes = [...new Set(files)].map(
    (file) => gzipSync(readFileSync(join(APP_FOLDER, file))).length,
  );
  expect(sizes.length).toBeGreaterThan(2);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(400_000);
});

test('Chromium accepts the manifest, which opens scan files', async () => {
  const user = await visit();
  const session = await user.context.newCDPSession(user.page);
  const { errors, manifest, data } = await session.send('Page.getAppManifest');
  expect(errors).toEqual([]);
  expect(Object.values(JSON.parse(data).file_handlers[0].accept).flat()).toContain('.ply');
  for (const { url } of manifest.icons) expect((await fetch(url)).status).toBe(200);
});
