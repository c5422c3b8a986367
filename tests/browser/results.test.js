// The picture, the verdict, the figures and the file are always of one result.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from 'vitest';

import { OPEN_BALL } from '../support/ball.js';
import { temporaryFolder } from '../support/folder.js';
import { inspectStl } from '../support/stl.js';
import { asText, torusPoints } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visitBlind } = await browserSuite();
const folder = temporaryFolder();
const ball = asText(OPEN_BALL);
const PNG = '\x89PNG\r\n\x1a\n\0\0\0\rIHDR';

const setHoles = (user, rule) => user.field('Holes').selectOption(rule);

/** Clicks Download while the engine is held, does `meanwhile`, and gives the file that comes. */
function downloadAfter(user, meanwhile) {
  return user.download({
    async click() {
      await user.button(/^Download/).click();
      expect(await user.text('.waiting-download')).toContain('1 download waits');
      await meanwhile();
      await user.release();
    },
  });
}

test('a waiting download saves what the page ends on, in a first run and in a later one', async () => {
  const user = await visitBlind();
  await user.holdAt('solid', () => user.drop('ball.xyz', ball));
  const open = inspectStl((await downloadAfter(user, () => setHoles(user, 'keep'))).bytes);
  expect(open.watertight).toBe(false);
  expect(await user.trianglesDrawn()).toContain(open.triangles);
  expect(await user.page.getByRole('alert').count()).toBe(0);

  await user.holdAt('reduced', () => setHoles(user, 'fill'));
  const closed = inspectStl(
    (await downloadAfter(user, () => user.field('Implicit').check())).bytes,
  );
  expect(closed.watertight).toBe(true);
  expect(await user.trianglesDrawn()).toContain(closed.triangles);
  expect(await user.text('.verdict')).toContain('Watertight');

  // Implicit has no reduced mesh, so the key finds none left over from A-patches.
  await user.page.locator('canvas').press('3');
  expect(await user.text('.stage-strip [aria-pressed=true]')).toContain('cells');
});

test('a cancel leaves the old result whole, and STEP turns the page to what it saves', async () => {
  const user = await visitBlind();
  await user.open('ball.xyz', ball);
  await setHoles(user, 'fill');
  await user.settled();
  const filled = await user.text('.verdict');
  expect(filled).toContain('was not scanned');
  const before = await user.download();

  await user.holdAt('reduced', () => setHoles(user, 'keep'));
  await user.click('Cancel');
  expect(await user.text('.verdict')).toBe(filled);
  expect((await user.download()).bytes).toEqual(before.bytes);

  await user.click(/^Solid/);
  await user.field('File format').selectOption('step');
  const { bytes } = await user.download();
  const [, faces] = /^CAD\s+(\d+) face/.exec(await user.text('.stage-strip [aria-pressed=true]'));
  expect(String(bytes).match(/ADVANCED_FACE/g)).toHaveLength(Number(faces));
});

test('a refused file changes nothing, and a setting that is changed during a reading stays', async () => {
  const user = await visitBlind();
  await user.open('ball.xyz', ball);
  await user.holdAt('surface', () => user.type('Tolerance', '2%'));
  for (const [name, text, cause] of [
    ['photo.png', PNG, /photo\.png/],
    ['three.xyz', '0 0 0\n1 0 0\n0 1 0\n', /points/],
  ]) {
    await user.drop(name, text);
    await user.page.getByRole('alert').filter({ hasText: cause }).waitFor();
    await user.button('Dismiss').click();
  }
  await user.release();
  await user.settled();
  expect(await user.text('.scan-name')).toBe('ball.xyz');
  expect(await user.text('.verdict')).toMatch(/All 700 points.*\(2%\)/);

  await user.holdAt('open', () => user.drop('next.xyz', ball));
  await setHoles(user, 'fill');
  await user.release();
  await user.settled();
  expect(await user.text('.scan-name')).toBe('next.xyz');
  expect(await user.field('Holes').inputValue()).toBe('fill');
});

test('Stop keeps the surface that was shown, through a lost engine, a moved file and a reload', async () => {
  const path = join(folder, 'ring.xyz');
  writeFileSync(path, asText(torusPoints(2000)));
  const user = await visitBlind();
  const choosing = user.page.waitForEvent('filechooser');
  await user.button('Choose files').click();
  await (await choosing).setFiles(path);
  await user.settled();
  await user.pressOnSight('Stop and keep');
  await user.field('Subdivision').check();
  await user.page.getByText('The fit was stopped early').waitFor();
  const shown = Math.max(...(await user.page.evaluate(() => window.drawnAtPress)));
  expect(await user.trianglesDrawn()).toContain(shown);
  const { bytes } = await user.download();
  expect(inspectStl(bytes)).toMatchObject({ triangles: shown, watertight: true, genus: 1 });

  rmSync(path);
  await user.open('photo.png', PNG);
  await user.page.evaluate(() => {
    for (const worker of window.workers) worker.dispatchEvent(new ErrorEvent('error'));
  });
  expect((await user.download()).bytes).toEqual(bytes);
  await user.page.reload();
  await user.click('Continue with ring.xyz');
  expect((await user.download()).bytes).toEqual(bytes);

  await user.click('Finish the surface');
  expect(await user.text('.verdict')).toMatch(/^(?!.*stopped).*All 2,000 points lie within/s);
  expect(await user.trianglesDrawn()).not.toContain(shown);
});
