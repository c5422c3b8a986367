import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { expect, onTestFinished, test } from 'vitest';

import { host } from '../../scripts/lib/browser.js';
import { temporaryFolder } from '../support/folder.js';
import { inspectStl } from '../support/stl.js';
import { asText, distanceToTorus, TORUS_DIAMETER, torusPoints } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visit, visitBlind } = await browserSuite();
const torus = asText(torusPoints(2500));
const folder = temporaryFolder();

/** The area that is drawn on, in squares of the canvas's height. */
async function apparentSize(user) {
  const { covered } = await user.picture();
  const { width, height } = await user.page.locator('canvas').boundingBox();
  return (covered * width) / height;
}

test('the address brings back the sample, the settings, the stage and the view', async () => {
  const author = await visit('#sample=bracket&tolerance=1%25');
  await author.click(/^Reduced/);
  await author.click('Section');
  await author.field('Creases').uncheck();
  await author.drag([0.5, 0.3], [0.7, 0.2]);
  await author.page.waitForURL(/camera=/);
  const { covered } = await author.picture();

  const reader = await visit(author.page.url());
  expect((await reader.picture()).covered).toBeCloseTo(covered, 2);
  expect(await reader.field('Tolerance').inputValue()).toBe('1%');
  expect(await reader.text('.stage-strip [aria-pressed=true]')).toContain('Reduced');
  expect(await reader.field('Creases').isChecked()).toBe(false);
  expect(await reader.button('Section').getAttribute('aria-pressed')).toBe('true');
  expect(reader.page.url()).toBe(author.page.url());
});

test('a shared link opens the model with no scan: its name, tolerance, colour and view', async () => {
  const painted = torusPoints(2500).map(([x, y, z]) => [
    x,
    y,
    z,
    x > 0 ? 250 : 10,
    90,
    x > 0 ? 10 : 250,
  ]);
  const author = await visit();
  await author.open(
    'ring (1).csv',
    asText([['x', 'y', 'z', 'red', 'green', 'blue'], ...painted], ','),
  );
  await author.drag([0.5, 0.3], [0.55, 0.35]);
  await author.page.waitForURL(/camera=/);
  const size = await apparentSize(author);
  await author.click('Share');
  const link = await author.field('Link with the model').inputValue();
  expect(link.length).toBeLessThan(8000);

  const reader = await visit(`${link}).`);
  expect((await apparentSize(reader)) / size).toBeCloseTo(1, 1);
  expect(await reader.text('.verdict')).toMatch(/a tolerance of 0\.4[12]/);
  const { name, bytes } = await reader.download();
  expect(name).toBe('ring (1).stl');
  const mesh = inspectStl(bytes);
  expect(mesh).toMatchObject({ watertight: true, genus: 1 });
  expect(mesh.corners.filter((corner) => distanceToTorus(corner) > 0.006 * TORUS_DIAMETER)).toEqual(
    [],
  );
  await reader.field('File format').selectOption('ply');
  const file = Uint8Array.from((await reader.download()).bytes);
  const { position, color } = new PLYLoader().parse(file.buffer).attributes;
  const vertices = Array.from({ length: position.count }, (_, v) => v);
  const isWrong = (v) => color.getX(v) > color.getZ(v) !== position.getX(v) > 0;
  expect(vertices.filter((v) => Math.abs(position.getX(v)) > 5 && isWrong(v))).toEqual([]);

  await reader.page.goto(link.slice(0, -40));
  expect(await reader.text('[role=alert]')).toContain('damaged or cut short');
});

test('an implicit surface that no link holds is shared as A-patches', async () => {
  const user = await visitBlind('#sample=bracket&method=implicit');
  await user.click('Share');
  expect(await user.text('dialog')).not.toContain('tolerance');
  await user.click('Share as A-patches');
  expect(await user.field('Link with the model').inputValue()).toContain('model=1.');
});

test('an embed has no panels, and a cancel leaves the way to go on', async () => {
  const user = await visitBlind('#embed');
  await user.context.route('**/ring.xyz', (route) => route.fulfill({ body: torus }));
  await user.holdAt('open', () =>
    user.page.evaluate(() => (location.hash = 'embed&scan=ring.xyz')),
  );
  await user.button('Cancel').click();
  await user.holdAt('reduced', () => user.button('Show the model').click());
  await user.click('Cancel');
  const solid = await user.trianglesDrawn();
  await user.click('Finish the surface');
  expect(await user.trianglesDrawn()).not.toEqual(solid);
  expect(await user.page.locator('.panel, .header').count()).toBe(0);
});

test("a scan's address is fetched, and each failure names its cause", async () => {
  writeFileSync(join(folder, 'ring.xyz'), torus);
  const closedHost = await host({ folder });
  onTestFinished(closedHost.close);

  const user = await visitBlind();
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
