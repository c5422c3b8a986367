import { expect, test } from 'vitest';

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
  const withFigures = user.page.locator('.comparison .figures');
  await user.holdAt('solid', () => user.type('Tolerance', '2%'));
  expect(await withFigures.count()).toBe(0);
  await user.release();
  await user.settled();
  expect(await withFigures.count()).toBe(3);

  await user.page.locator('.comparison [aria-label=Subdivision] button').click();
  const bare = await user.picture();
  expect(await user.button(/^Surface/).innerText()).toContain('control vertices');
  await user.field('Control cage').check();
  expect((await user.picture()).covered).toBeGreaterThan(bare.covered);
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
