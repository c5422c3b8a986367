import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, onTestFinished, test } from 'vitest';

import { temporaryFolder } from '../support/folder.js';
import { inspectStl } from '../support/stl.js';
import { asText, torusPoints } from '../support/torus.js';

const folder = temporaryFolder();

test('the packed tarball installs elsewhere with no compiler or network, reconstructs and serves', async () => {
  const packing = ['pack', '--ignore-scripts', '--silent', `--pack-destination=${folder}`];
  const tarball = execFileSync('npm', packing, { encoding: 'utf8' }).trim();
  const there = (program, ...words) => execFileSync(program, words, { cwd: folder, stdio: 'pipe' });
  there('npm', 'install', '--offline', '--ignore-scripts', `--prefix=${folder}`, `./${tarball}`);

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
