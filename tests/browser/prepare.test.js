import { expect, test } from 'vitest';

import { BLOCK_VOLUME, onItsSide, upright } from '../support/stepped-block.js';
import { inspectStl } from '../support/stl.js';
import { asText } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visit } = await browserSuite();

const extent = (corners, axis) =>
  corners.reduce((most, corner) => Math.max(most, corner[axis]), -Infinity);

test('two scans of a part on a table become one solid, which is then scaled and laid down', async () => {
  const user = await visit();
  await user.dropAll({ 'top.xyz': asText(upright()), 'bottom.xyz': asText(onItsSide()) });
  await user.button('Remove the table').click();
  await user.button('Remove the table').waitFor({ state: 'detached' });
  await user.button('Align the views').click();
  await user.page.getByText('2 views are in register').waitFor();
  await user.settled();
  const solid = inspectStl((await user.download()).bytes);
  expect(solid).toMatchObject({ watertight: true, genus: 0 });
  expect(solid.volume / BLOCK_VOLUME).toBeCloseTo(1, 1.5);

  await user.page.getByText('Scale and placement').click();
  await user.type('Scale', '2');
  await user.settled();
  await user.button('Lay a face down').click();
  await user.page.mouse.click(...(await user.spot(0.5, 0.5)));
  await user.settled();
  const { corners, volume } = inspectStl((await user.download()).bytes);
  expect(volume / BLOCK_VOLUME / 8).toBeCloseTo(1, 1.5);
  const sides = [0, 1, 2].map((axis) => Math.round(extent(corners, axis) / 20));
  expect(sides.sort()).toEqual([3, 4, 6]);
});
