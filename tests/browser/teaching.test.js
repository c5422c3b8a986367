import { expect, test } from 'vitest';

import { STEP_NAMES, STEPS } from '../../web/tour/steps.ts';
import { asText, torusPoints } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visit, visitBlind } = await browserSuite();

test('each step of the tour draws the loaded scan in its own way, and has an address', async () => {
  const user = await visit();
  await user.open('ring.xyz', asText(torusPoints(4000)));
  await user.click('How it works');
  const digests = new Set();
  for (const step of STEP_NAMES) {
    const { covered, digest } = await user.picture();
    expect(await user.text('.lesson h3')).toBe(STEPS[step].title);
    expect(await user.page.locator('[role=alert]').allInnerTexts()).toEqual([]);
    expect(covered, step).toBeGreaterThan(0.01);
    digests.add(digest);
    await user.page.waitForURL(new RegExp(`tour=${step}`));
    expect(await user.text('.source')).toMatch(/19\d\d, .*sections? \d/);
    expect(user.page.url(), step).not.toContain('camera');

    // The step's question is answered with its control, which keeps the arrow keys to itself.
    const control = user.page.locator('.exercise input').first();
    const isAtEnd = await control.evaluate(({ value, max }) => value === max);
    await control.press(step === 'sculpturing' ? 'ArrowRight' : isAtEnd ? 'Home' : 'End');
    await user.page.waitForURL(/value=/);
    expect((await user.picture()).digest, step).not.toBe(digest);
    await user.page.locator('canvas').press('+');
    await user.page.keyboard.press('ArrowRight');
  }
  await user.click('Done');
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
  expect(await user.text('.exercise .hint')).toContain(' 0 triangles');
  expect(await slideTo('1')).toBeGreaterThan(1.1 * automatic.covered);
  await user.click('Automatic');
  expect(await user.picture()).toEqual(automatic);
});

test("the bracket's holes stay open at the mark, and the hull has its yellow wedges", async () => {
  const user = await visit('#sample=bracket&tour=alpha');
  await user.settled();
  const [, radius] = /radius of ([\d.]+)/.exec(await user.text('.exercise .hint'));
  expect(Number(radius), 'that of a bolt hole').toBeLessThan(0.13 * 40);
  await user.click('The simplicial hull');
  expect((await user.picture()).yellow).toBeGreaterThan(0.005);
});

test('the rough sample becomes its design in three clicks', async () => {
  const user = await visitBlind('#sample=cover');
  await user.settled();
  expect(await user.button(/^Solid/).isDisabled(), 'while the views cross').toBe(true);
  await user.button('Remove the table').click();
  await user.button('Remove the table').waitFor({ state: 'detached' });
  await user.button('Align the views').click();
  await user.page.getByText('6 views are in register').waitFor();
  await user.click(/^CAD/);
  expect(await user.text('.verdict')).toMatch(/Watertight: 1 body, 3 through-holes.*Recovered/s);
  const diameters = (await user.page.locator('.holes strong').allInnerTexts()).map((text) =>
    parseFloat(text.slice(1)),
  );
  expect(diameters).toEqual([10.2, 10.2, 13.2, 19.2, 31.2].map((x) => expect.closeTo(x, 0.7)));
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

  // A click that slips still removes its point, and a slow stroke still draws.
  const { mouse } = user.page;
  await mouse.move(200, 200);
  await mouse.down();
  await mouse.move(202, 200);
  await mouse.up();
  expect(await user.text('.lesson .hint')).toContain('Points: 2.');
  await mouse.move(100, 120);
  await mouse.down();
  await mouse.move(160, 120, { steps: 60 });
  await mouse.up();
  expect(await user.text('.lesson .hint')).toContain('Points: 6.');
  await user.drop('empty.xyz', '');
  expect(await user.text('[role=alert]')).toContain('empty.xyz');
});
