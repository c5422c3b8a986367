import { expect, test } from 'vitest';

import { inspectStl } from '../support/stl.js';
import { asText, torusPoints } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visit } = await browserSuite();
const points = torusPoints(3000);

test('the three methods stand side by side with their figures, and one can be chosen', async () => {
  const user = await visit();
  await user.open('ring.xyz', asText(points));
  await user.click('Compare the methods');
  for (const [method, size] of [
    ['A-patches', 'patches'],
    ['Subdivision', 'control vertices'],
    ['Implicit', 'cells'],
  ]) {
    const caption = await user.page.locator(`.comparison [aria-label="${method}"]`).innerText();
    expect(caption).toMatch(new RegExp(`\\d ${size}\\s+Largest error\\s+0\\.\\d.*\\d s`, 's'));
  }
  await user.page.locator('.comparison [aria-label=Subdivision] button').click();
  const bare = await user.picture();
  expect(await user.button(/^Surface/).innerText()).toContain('control vertices');
  await user.field('Control cage').check();
  expect((await user.picture()).covered).toBeGreaterThan(bare.covered);
});

test('a subdivision fit shows itself improving, and Stop keeps a sound surface', async () => {
  const user = await visit();
  await user.open('ring.xyz', asText(points));
  // From inside the page, since a click from outside could come after the fit has ended.
  await user.page.evaluate(() => {
    const press = () => document.querySelector('[aria-label="Stop and keep"]')?.click();
    new MutationObserver(press).observe(document.body, { childList: true, subtree: true });
    addEventListener('click', ({ target }) => (window.lastClicked = target.ariaLabel));
  });
  await user.field('Subdivision').check();
  await user.settled();
  expect(await user.page.evaluate(() => window.lastClicked)).toBe('Stop and keep');
  expect(await user.text('.verdict')).toContain('stopped early');
  expect(inspectStl((await user.download()).bytes)).toMatchObject({ watertight: true, genus: 1 });
});

test('a field is drawn in each of its ways, and read under the pointer', async () => {
  const user = await visit();
  await user.open(
    'ring.csv',
    asText([['x', 'y', 'z', 'height'], ...points.map((point) => [...point, 100 + point[2]])], ','),
  );
  await user.expectNewPictures({
    map: () => user.field('Colour by').selectOption('height'),
    contours: () => user.field('Contours').uncheck(),
    regions: () => user.field('Regions').check(),
    relief: () => user.field('Field as height').check(),
  });
  await user.field('Field as height').uncheck();
  expect(await user.text('.legend .ends')).toMatch(/^88(\.\d+)?\s+11[12]/);

  // From above, the near side of the ring shows its upper half.
  await user.page.mouse.move(...(await user.spot(0.5, 0.6)));
  await expect
    .poll(async () => Number(await user.text('.legend output')), { timeout: 30_000 })
    .toBeGreaterThan(100);
});
