import { expect, test } from 'vitest';

import { COLOURS } from '../../web/viewer/colours.ts';
import { asText, TORUS, torusPoints } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visit } = await browserSuite();

test('every way of drawing a surface gives its own picture', async () => {
  const user = await visit('#sample=bracket');
  await user.expectNewPictures({
    flat: () => user.field('Flat').check(),
    stripes: () => user.field('Stripes').check(),
    wire: () => user.field('Wire').check(),
    creases: () => user.field('Creases').uncheck(),
    points: () => user.field('Points').check(),
    patches: () => user.field('Colour by').selectOption('Patches'),
    noise: () => user.field('Colour by').selectOption('Noise'),
    deviation: () => user.field('Colour by').selectOption('Deviation'),
    up: () => user.field('Y').check(),
  });
  expect(await user.text('.legend')).toMatch(/-[\d.]+\smm inside\s+outside \+[\d.]+\smm/);
  expect(await user.page.locator('.legend rect:not([height="0"])').count()).toBeGreaterThan(2);
});

test('the camera follows the mouse and the keys, and nothing is drawn while it rests', async () => {
  const user = await visit();
  await user.open('ring.xyz', asText(torusPoints(4000)));
  const press = (key) => user.page.locator('canvas').press(key);
  await user.expectNewPictures({
    orbit: () => user.drag([0.5, 0.5], [0.6, 0.6]),
    zoom: () => user.page.mouse.wheel(0, 600),
    turn: () => press('ArrowUp'),
    pan: () => press('Shift+ArrowLeft'),
    out: () => press('-'),
  });
  const far = await user.picture();
  await press('f');
  expect((await user.picture()).covered).toBeGreaterThan(1.3 * far.covered);

  const frames = () => user.page.evaluate(() => window.framesDrawn);
  const drawn = await frames();
  await user.field('Unit').selectOption('cm');
  await user.page.mouse.move(...(await user.spot(0.4, 0.4)));
  await user.settled();
  expect(await frames()).toBe(drawn);
  expect(await user.text('.figures >> nth=0')).toContain('cm³');
});

test('a section is capped, a distance is measured, and a screenshot is saved', async () => {
  const user = await visit();
  await user.open('ring.xyz', asText(torusPoints(4000)));
  const whole = await user.picture();
  await user.click('Section');
  await user.page.locator('.tool-options').getByLabel('Z').check();
  const cut = await user.picture();
  expect(cut.commonest).toBe(COLOURS.cap);
  expect(cut.covered).toBeLessThan(whole.covered);
  await user.click('Section');

  // The ring's ends, to the left and right of its centre, are a diameter apart.
  await user.click('Measure');
  const [left, right] = await user.page.evaluate(() => {
    const canvas = document.querySelector('canvas');
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    copy.drawImage(canvas, 0, 0);
    const ends = new Uint32Array(
      copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer,
    ).reduce(
      (found, pixel, i) =>
        pixel
          ? (found.push([(i % canvas.width) / canvas.width, i / canvas.width / canvas.height]),
            found)
          : found,
      [],
    );
    ends.sort((a, b) => a[0] - b[0]);
    return [ends[0], ends.at(-1)];
  });
  for (const end of [left, right]) await user.page.mouse.click(...(await user.spot(...end)));
  const distance = Number(await user.text('.tool-options strong'));
  expect(distance / (2 * (TORUS.major + TORUS.minor))).toBeCloseTo(1, 1);

  const { name, bytes } = await user.download(user.button('Save a screenshot'));
  expect([name, bytes.toString('latin1', 1, 4)]).toEqual(['ring.png', 'PNG']);
  expect(bytes.length).toBeGreaterThan(10_000);
});

test('a lost WebGL context gets a message and a new picture', async () => {
  const user = await visit();
  await user.open('ring.xyz', asText(torusPoints(4000)));
  const before = await user.picture();
  await user.page
    .locator('canvas')
    .evaluate((canvas) =>
      canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext(),
    );
  expect(await user.text('[role=alert]')).toContain('reset its graphics');
  await user.click('Draw again');
  await expect.poll(() => user.picture(), { timeout: 30_000 }).toEqual(before);
});
