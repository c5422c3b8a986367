import axe from 'axe-core';
import { expect, test } from 'vitest';

import { asText, torusPoints } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visit } = await browserSuite();

async function expectAccessible({ page }, view) {
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    view,
  ).toEqual([]);
  expect(passes.length, view).toBeGreaterThan(10);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), view).toBe(
    true,
  );
}

test.each([
  ['a light desktop', { colorScheme: 'light' }],
  [
    'a dark phone',
    { colorScheme: 'dark', viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true },
  ],
])('on %s, every view fits and axe finds nothing serious', async (_, device) => {
  const user = await visit('', device);
  await expectAccessible(user, 'start');

  await user.open('ring.xyz', asText(torusPoints(3000)));
  for (const summary of await user.page.locator('summary').all()) await summary.click();
  await user.field('Colour by').selectOption('Deviation');
  await user.click('Section');
  await user.open('empty.xyz', '');
  await expectAccessible(user, 'workspace');

  await user.click('Share');
  await expectAccessible(user, 'share');
  await user.click('Close');

  await user.click('How it works');
  await user.click('Next');
  await expectAccessible(user, 'tour');
  await user.button('Try it in the plane').click();
  await expectAccessible(user, 'sandbox');
});

test("the theme switch overrides the system's theme, and is remembered", async () => {
  const user = await visit('', { colorScheme: 'light' });
  const paper = () => user.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await paper();
  await user.button('Dark theme').click();
  await user.page.reload();
  expect(await paper()).not.toBe(light);
  await user.button('Light theme').click();
  expect(await paper()).toBe(light);
});

test('the keyboard alone gets from the start to a download', async () => {
  const user = await visit();
  const reach = async (name) => {
    const focused = () => user.button(name).evaluate((button) => button.matches(':focus-visible'));
    for (let presses = 0; presses < 40 && !(await focused()); presses++)
      await user.page.keyboard.press('Tab');
    expect(await focused()).toBe(true);
  };
  await reach(/^Bracket/);
  await user.page.keyboard.press('Enter');
  await user.settled();
  await reach('Download');
  const { name } = await user.download({ click: () => user.page.keyboard.press('Enter') });
  expect(name).toBe('bracket.stl');
});
