// Each piece of work has one record, and nothing replaces it without a way back.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

import { expect, test } from 'vitest';

import { ballPoints } from '../support/ball.js';
import { asText } from '../support/torus.js';
import { dumpStorage, fillStorage } from './storage.js';
import { browserSuite } from './visitor.js';

const { visitBlind } = await browserSuite();
const points = ballPoints(800, 10);
const stored = (name) => readFileSync(new URL(`../stored/${name}`, import.meta.url));

async function expectWork(user, name, count) {
  await user.page.locator('.scan-name', { hasText: name }).waitFor();
  await user.settled();
  expect(await user.pointCount()).toBe(count);
}

test('two tabs keep their own scans, and their own deletions in one scan', async () => {
  const first = await visitBlind();
  await first.open('first.xyz', asText(points));
  const second = await first.newTab();
  await second.click('Continue with first.xyz');
  const left = await first.deleteRightOf(0.6);
  const otherLeft = await second.deleteRightOf(0.55);
  expect(otherLeft).toBeLessThan(left);
  await second.open('second.xyz', asText(ballPoints(900, 5)));

  await first.page.reload();
  await first
    .button(/^Continue/)
    .first()
    .click();
  await expectWork(first, 'first.xyz', left);
  await second.page.goBack();
  await expectWork(second, 'first.xyz', otherLeft);
  await second.page.goForward();
  await expectWork(second, 'second.xyz', 900);
});

test('other columns keep the deletions, and Continue the way of looking', async () => {
  const user = await visitBlind();
  await user.open(
    'ball.txt',
    asText(points.map((point, i) => [...point, i === 0 ? 'nan' : point[0] / 2])),
  );
  expect(await user.text('.verdict')).not.toContain('--');
  const left = await user.deleteRightOf(0.6);
  const assign = async (roles) => {
    for (const [column, role] of Object.entries(roles))
      await user.field(`Column ${column}`).selectOption(role);
    await user.click('Read with these columns');
  };
  await user.click('Columns');
  await assign({ 2: 'X' });
  expect(await user.text('[role=alert]')).not.toContain('--');
  expect(await user.page.locator('.column-picker').count()).toBe(1);
  await assign({ 1: 'Y' });
  await expectWork(user, 'ball.txt', left);

  await user.field('Y').check();
  await expect.poll(() => user.page.evaluate(dumpStorage), { timeout: 30_000 }).toContain('up=y');
  await user.page.reload();
  await user.click('Continue with ball.txt');
  expect(await user.field('Y').isChecked()).toBe(true);

  // The fourth column has a gap, so these are other points.
  await user.click('Columns');
  await assign({ 2: 'Skip', 4: 'X' });
  expect(await user.text('.message')).toContain('Back button');
  await expectWork(user, 'ball.txt', 799);
  await user.page.goBack();
  await user.button(new RegExp(`${left} points`)).waitFor();
});

test('Back leaves the sandbox and a sample for the start, and a sample keeps its deletions', async () => {
  const user = await visitBlind();
  await user.page.getByText('Alpha shapes sandbox').click();
  await user.button('Clear').waitFor();
  await user.page.goBack();
  await user.click(/^Knot/);
  const left = await user.deleteRightOf(0.6);
  expect(left).toBeLessThan(20_000);
  await user.page.reload();
  await user.button(new RegExp(`${left.toLocaleString('en')} points`)).waitFor();
  await user.page.goBack();
  await user.button('Continue with knot').waitFor();
  await user.button('Forget knot').click();
  await user.button('Continue with knot').waitFor({ state: 'detached' });
});

test('the tour gives back a model that came by link, and its address', async () => {
  const user = await visitBlind(`#name=ball&model=${stored('1/apatch.link')}`);
  await user.settled();
  const address = user.page.url();
  await user.button('How it works').click();
  await user.page.waitForURL(/sample=bracket/);
  await user.button('How it works').click();
  await user.page.locator('.scan-name', { hasText: 'ball' }).waitFor();
  expect(user.page.url()).toBe(address);
  await user.button('Alphasolid').click();
  await user.button('Continue with ball').waitFor();
});

// Each is a ball of 800 points, of which 178 were deleted, at a tolerance of 2 %.
test.each([
  [1, { holes: 'auto', stage: 'Surface' }],
  [2, { holes: 'keep', stage: 'Solid' }],
])('work that version %i stored opens whole', async (version, { holes, stage }) => {
  const user = await visitBlind();
  const json = gunzipSync(stored(`${version}/browser-storage.json.gz`)).toString();
  await user.page.evaluate(fillStorage, json);
  await user.page.reload();
  await user.button('Continue with ball.xyz').waitFor();
  await user.page.reload();
  await user.click('Continue with ball.xyz');
  await expectWork(user, 'ball.xyz', 622);
  expect(await user.field('Tolerance').inputValue()).toBe('2%');
  expect(await user.field('Holes').inputValue()).toBe(holes);
  expect(await user.text('.stage-strip [aria-pressed=true]')).toContain(stage);
});

test('where storage is refused the page says so, and Back still works', async () => {
  const user = await visitBlind();
  await user.page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('Full', 'QuotaExceededError');
    };
  });
  await user.open('ball.xyz', asText(points));
  expect(await user.text('.message')).toContain('did not store your work');
  await user.button('Alphasolid').click();
  await user.page.goBack();
  await expectWork(user, 'ball.xyz', 800);
});
