import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

import { build } from 'vite';
import { beforeAll, expect, onTestFinished, test } from 'vitest';

import { host, launchBrowser } from '../../scripts/lib/browser.js';
import { temporaryFolder } from '../support/folder.js';
import { inspectStl } from '../support/stl.js';
import { asText, torusPoints } from '../support/torus.js';

const folder = temporaryFolder();
const there = (program, ...words) => execFileSync(program, words, { cwd: folder, stdio: 'pipe' });

// With no compiler and no network.
beforeAll(() => {
  const packing = ['pack', '--ignore-scripts', '--silent', `--pack-destination=${folder}`];
  const tarball = execFileSync('npm', packing, { encoding: 'utf8' }).trim();
  there('npm', 'install', '--offline', '--ignore-scripts', `--prefix=${folder}`, `./${tarball}`);
  copyFileSync('tests/library/example.ts', join(folder, 'example.mts'));
});

function typeCheck(...flags) {
  const words = ['--strict', '--target', 'es2022', ...flags, 'example.mts'];
  const { stdout, status } = spawnSync(resolve('node_modules/.bin/tsc'), words, { cwd: folder });
  expect([String(stdout), status]).toEqual(['', 0]);
}

function expectTwoBalls(printed, threads) {
  const ball = (radius) => ({
    volume: expect.closeTo((4 / 3) * Math.PI * radius ** 3, 0),
    threads,
    isWritten: true,
    hasTold: true,
  });
  expect(JSON.parse(printed)).toEqual([ball(1), ball(2), expect.stringMatching(/Method must be/)]);
}

test('the installed command reconstructs and serves', async () => {
  const command = join(folder, 'node_modules/.bin/alphasolid');
  writeFileSync(join(folder, 'ring.xyz'), asText(torusPoints(3000)));
  there(command, 'reconstruct', 'ring.xyz', '-o', 'ring.stl');
  expect(inspectStl(readFileSync(join(folder, 'ring.stl')))).toMatchObject({
    watertight: true,
    genus: 1,
  });

  const server = spawn(command, ['--port', '0'], { cwd: folder });
  onTestFinished(() => void server.kill());
  const [address] = String(await once(server.stdout, 'data')).match(/http\S+/);
  const page = await fetch(address);
  expect(await page.text()).toContain('<title>Alphasolid');
  expect(page.headers.get('Cross-Origin-Embedder-Policy')).toBe('require-corp');
  expect((await fetch(`${address}engine/threaded.wasm`)).status).toBe(200);
});

test('an example type-checks against the installed library, and runs in Node', () => {
  typeCheck('--module', 'nodenext');
  expectTwoBalls(there('node', 'example.mjs'), 2);
});

test('the same example, bundled, runs in Chromium with threads and without', async () => {
  typeCheck('--module', 'preserve', '--noEmit');
  writeFileSync(join(folder, 'index.html'), '<script type="module" src="./example.mts"></script>');
  await build({ root: folder, configFile: false, logLevel: 'error', base: './' });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  for (const isolated of [true, false]) {
    const site = await host({ folder: join(folder, 'dist'), path: '/tool/', isolated });
    onTestFinished(site.close);
    const page = await browser.newPage();
    const printed = new Promise((print, fail) => {
      page.on('console', (message) => message.type() === 'log' && print(message.text()));
      page.on('pageerror', fail);
    });
    await page.goto(site.address);
    expectTwoBalls(await printed, isolated ? 2 : 1);
  }
});
