import { expect, test } from 'vitest';

import { asText, torusPoints } from '../support/torus.js';
import { expectAccessible } from './axe.js';
import { browserSuite } from './visitor.js';

const { visit } = await browserSuite();

/** No bar or card lies over the picture, and that has this share of the window at least. */
async function expectUncovered({ page }, share) {
  const { area, over } = await page.evaluate(() => {
    const own = document.querySelector('canvas').getBoundingClientRect();
    const isOver = (card) => {
      const { left, right, top, bottom } = card.getBoundingClientRect();
      return Math.min(right - own.left, own.right - left, bottom - own.top, own.bottom - top) > 1;
    };
    const cards = [...document.querySelectorAll('.card:not(.full-app), .stage-strip, .panel')];
    const over = cards.filter(isOver).map(({ className }) => className);
    return { area: (own.width * own.height) / (innerWidth * innerHeight), over };
  });
  expect(over).toEqual([]);
  expect(area).toBeGreaterThan(share);
}

test.each([
  ['a light desktop', { colorScheme: 'light' }],
  [
    'a dark phone',
    { colorScheme: 'dark', viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true },
  ],
])('on %s, every view fits and axe finds nothing', async (_, device) => {
  const user = await visit('', device);
  await expectAccessible(user, 'start');

  await user.open('ring.xyz', asText(torusPoints(3000)));
  for (const summary of await user.page.locator('summary').all()) await summary.click();
  await user.field('Colour by').selectOption('Deviation');
  await user.click('Section');
  await user.open('empty.xyz', '');
  await user.click('Measure');
  await user.click('Standard views');
  await expectAccessible(user, 'workspace');
  if (device.isMobile) {
    await expectUncovered(user, 0.35);
    await user.page.setViewportSize({ width: 740, height: 375 });
    await expectUncovered(user, 0.35);
    await user.page.setViewportSize(device.viewport);
  }
  for (const name of ['Measure', 'Standard views', 'Dismiss']) await user.click(name);

  await user.click('Share');
  await expectAccessible(user, 'share');
  await user.click('Close');

  await user.click('How it works');
  await user.click('Alpha shapes');
  await expectAccessible(user, 'tour');
  await user.button('Try it in the plane').click();
  await expectAccessible(user, 'sandbox');
});

test('a small embed keeps its picture clear of the legend', async () => {
  const user = await visit('#embed&sample=knot&stage=solid&colour=noise', {
    viewport: { width: 320, height: 240 },
  });
  await user.page.locator('.legend').waitFor();
  await expectUncovered(user, 0.5);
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
