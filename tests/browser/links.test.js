import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, onTestFinished, test } from 'vitest';

import { host } from '../../scripts/lib/browser.js';
import { temporaryFolder } from '../support/folder.js';
import { inspectStl } from '../support/stl.js';
import { asText, distanceToTorus, TORUS_DIAMETER, torusPoints } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visit } = await browserSuite();
const torus = asText(torusPoints(5000));
const folder = temporaryFolder();

test('the address brings back the sample, the settings, the stage and the camera', async () => {
  const author = await visit('#sample=bracket&tolerance=1%25');
  await author.click(/^Reduced/);
  await author.drag([0.5, 0.5], [0.7, 0.4]);
  await author.page.waitForURL(/camera=/);
  const { covered } = await author.picture();

  const reader = await visit(author.page.url());
  expect((await reader.picture()).covered).toBeCloseTo(covered, 2);
  expect(await reader.field('Tolerance').inputValue()).toBe('1%');
  expect(await reader.text('.stage-strip [aria-pressed=true]')).toContain('Reduced');
  expect(reader.page.url()).toBe(author.page.url());
});

test('a shared link opens the model in a fresh profile, with no scan', async () => {
  const author = await visit();
  await author.open('ring.xyz', torus);
  await author.click('Share');
  const link = await author.field('Link with the model').inputValue();
  expect(link.length).toBeLessThan(8000);

  const reader = await visit(link);
  await reader.settled();
  const mesh = inspectStl((await reader.download()).bytes);
  expect(mesh).toMatchObject({ watertight: true, genus: 1 });
  expect(mesh.corners.filter((corner) => distanceToTorus(corner) > 0.006 * TORUS_DIAMETER)).toEqual(
    [],
  );

  const embedded = await visit(link.replace('#', '#embed&'));
  expect((await embedded.picture()).covered).toBeGreaterThan(0.05);
  expect(await embedded.page.locator('.panel, .header').count()).toBe(0);

  const unlucky = await visit(link.slice(0, -40));
  expect(await unlucky.text('[role=alert]')).toContain('damaged or cut short');
});

test("a scan's address is fetched, and each failure names its cause", async () => {
  writeFileSync(join(folder, 'ring.xyz'), torus);
  const closedHost = await host({ folder });
  onTestFinished(closedHost.close);

  const user = await visit();
  await user.context.route('**/scans/ring.xyz', (route) => route.fulfill({ body: torus }));
  const follow = (address) =>
    user.page.evaluate((hash) => (location.hash = hash), `scan=${address}`);
  for (const [address, cause] of [
    ['scans/missing.xyz', 'answered 404'],
    [`${closedHost.address}ring.xyz`, 'does not let other sites read'],
    ['javascript:alert(1)', 'not at a web address'],
  ]) {
    await follow(address);
    await expect.poll(() => user.text('[role=alert]'), { timeout: 30_000 }).toContain(cause);
  }
  await follow('scans/ring.xyz');
  await user.settled();
  expect(await user.text('.verdict')).toContain('Watertight');
});
