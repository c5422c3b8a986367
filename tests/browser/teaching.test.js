import { expect, test } from 'vitest';

import { STEP_NAMES, STEPS } from '../../web/tour/steps.ts';
import { asText, torusPoints } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visit } = await browserSuite();

test('each step of the tour draws the loaded scan in its own way, and has an address', async () => {
  const user = await visit();
  await user.open('ring.xyz', asText(torusPoints(4000)));
  await user.click('How it works');
  const digests = new Set();
  for (const step of STEP_NAMES) {
    const { covered, digest } = await user.picture();
    expect(await user.text('.lesson h3')).toBe(STEPS[step].title);
    expect(await user.page.locator('[role=alert]').allInnerTexts()).toEqual([]);
    expect(covered, step).toBeGreaterThan(0.02);
    digests.add(digest);
    await user.page.waitForURL(new RegExp(`tour=${step}`));
    await user.click(/^(Next|Done)$/);
  }
  expect(digests.size).toBe(STEP_NAMES.length);
  expect(await user.text('.verdict')).toContain('Watertight');
});

test('the alpha slider goes from dust, by the automatic choice, to the convex hull', async () => {
  const user = await visit('#sample=coral&tour=alpha');
  const automatic = await user.picture();
  const slideTo = async (value) => {
    await user.field('Radius of the ball').fill(value);
    return (await user.picture()).covered;
  };
  expect(await slideTo('0')).toBeLessThan(automatic.covered / 2);
  expect(await user.text('.lesson .hint')).toContain(' 0 triangles');
  expect(await slideTo('1')).toBeGreaterThan(1.1 * automatic.covered);
  await user.click('Automatic');
  expect(await user.picture()).toEqual(automatic);
});

test('the sandbox responds to drawn points and to the size of the disc', async () => {
  const user = await visit('#sandbox');
  await user.button('Clear').click();
  for (const [x, y] of [
    [200, 200],
    [400, 220],
    [300, 400],
  ])
    await user.page.mouse.click(x, y);
  expect(await user.text('.lesson .hint')).toBe(
    'Points: 3. Edges on the boundary: 0. Triangles inside: 0.',
  );
  await user.field('Disc radius').fill('5');
  expect(await user.text('.lesson .hint')).toBe(
    'Points: 3. Edges on the boundary: 3. Triangles inside: 1.',
  );
  await user.field('Voronoi diagram').check();
  expect((await user.page.locator('.voronoi').getAttribute('d')).match(/M/g)).toHaveLength(3);
});
