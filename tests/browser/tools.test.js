// The tools for inspecting and finishing, on a plate whose dimensions are known.
import { expect, test } from 'vitest';

import { OPEN_BALL } from '../support/ball.js';
import { readDxf } from '../support/dxf.js';
import { PLATE, PLATE_AREA, platePoints, plateStl } from '../support/plate.js';
import { inspectStl } from '../support/stl.js';
import { asText } from '../support/torus.js';
import { expectAccessible } from './axe.js';
import { browserSuite } from './visitor.js';

const { visit, visitBlind } = await browserSuite();
const { length, width, height } = PLATE;
const points = platePoints();
const TALL = { viewport: { width: 860, height: 720 } };

/** Looks straight at the plate. Gives the place on the page of any point, from its lower left. */
async function faceOn(user, view, [across, up]) {
  await user.click('Standard views');
  await user.field('Orthographic').check();
  await user.click(view);
  await user.click('Standard views');
  const { left, right, top, bottom } = await user.drawnBox();
  expect((right - left) / (bottom - top) / (across / up)).toBeCloseTo(1, 1.2);
  return (x, y) => [left + ((right - left) * x) / across, bottom - ((bottom - top) * y) / up];
}

/** Clicks each place with a fresh ruler, and gives what it reads. */
async function read(user, ...places) {
  if (await user.page.locator('.ruler-options').count()) await user.page.keyboard.press('m');
  await user.page.keyboard.press('m');
  for (const place of places) await user.page.mouse.click(...place);
  return (await user.text('.ruler-options [role=status]')).replace(/\s+/g, ' ');
}

const numberIn = (text) => Number(/[\d,]+\.?\d*/.exec(text)[0].replaceAll(',', ''));

test('the ruler snaps, sees what the eye sees, and its section is saved and cut at', async () => {
  const user = await visit('', TALL);
  await user.open('plate.xyz', asText(points));
  await user.field('Creases').uncheck();
  const top = await faceOn(user, 'Top', [length, width]);
  const onSurface = await read(user, top(1, 1), top(length - 1, 1));
  expect(onSurface).toMatch(/^Distance 123\.\d+ corner to corner/);
  expect(numberIn(await read(user, top(34, 25)))).toBeCloseTo(24, 0);
  expect(await read(user, top(70, 30), top(1, 1))).toMatch(/plane to corner/);

  await user.click(/^CAD/);
  expect(await read(user, top(1, 1), top(length - 1, 1))).toMatch(/^Distance 123\.40/);
  expect(await read(user, top(34, 25))).toMatch(/^Diameter 24\.00.* circle/);
  expect(await read(user, top(22, 25), top(70, 1))).toMatch(/^Distance 25\.00.* centre to edge/);
  expect(await read(user, top(1, 40), top(70, 1))).toMatch(/^Angle 90\.0°/);
  await user.field('Snap').uncheck();

  // The keyboard's crosshair starts in the middle, and Shift moves it by one pixel.
  await user.page.locator('canvas').press('m');
  for (const key of ['m', 'Enter', 'ArrowRight', 'ArrowRight', 'Shift+ArrowLeft', 'Enter'])
    await user.page.keyboard.press(key);
  expect(await user.page.locator('.crosshair').isVisible()).toBe(true);
  const pixel = 1 / (top(1, 0)[0] - top(0, 0)[0]);
  expect(numberIn(await user.text('.ruler-options strong')) / pixel).toBeCloseTo(19, 0);

  // Between the near points, the far side must not show through.
  await user.click(/^Points/);
  for (const x of [50, 65, 80, 95]) {
    const reading = await read(user, top(x, 45), top(5, 55));
    expect(numberIn(reading.split('Δz')[1]), reading).toBeLessThan(0.01);
  }

  await user.click(/^CAD/);
  await user.page.keyboard.press('m');
  const front = await faceOn(user, 'Front', [length, height]);
  await user.click('Section');
  await user.page.locator('.section-options').getByLabel('Y').check();
  await user.type('Section coordinate', '25');
  await user.click('Keep the other side');
  expect(await read(user, front(5, 30), front(28, 30))).toMatch(/Δy (?!0\.0)/);
  expect(await read(user, front(3, 30), front(60, 35))).toMatch(/Δy 0\.0+ /);
  await user.field('Snap').check();
  const wall = await read(user, front(0, 30), front(10, 32));
  expect(wall).toMatch(/^Distance .* edge to edge/);
  // The section is of the drawn triangles, which may cut 0.02 into the bore.
  expect(numberIn(wall)).toBeCloseTo(10, 1);
  await expectAccessible(user, 'ruler and section');

  const { name, bytes } = await user.download(user.button('DXF'));
  expect([name, readDxf(bytes).ofType('LINE').length]).toEqual(['plate-section.dxf', 8]);
  const plain = await user.page.locator('canvas').evaluate((canvas) => canvas.height);
  const picture = (await user.download(user.button('Save a screenshot'))).bytes;
  expect(picture.readUInt32BE(20), 'with a caption').toBeGreaterThan(plain + 60);

  await user.click('Cut a flat base');
  await user.type('Section coordinate', '11');
  await user.click('Cut here');
  const cut = inspectStl((await user.download()).bytes);
  expect(cut.watertight).toBe(true);
  expect(cut.volume / PLATE_AREA).toBeCloseTo(height - 11, 1);
  expect(await user.trianglesDrawn()).toContain(cut.triangles);
  await user.click('Share');
  const reader = await visitBlind(await user.field('Link with the model').inputValue());
  await reader.settled();
  expect(inspectStl((await reader.download()).bytes).volume / cut.volume).toBeCloseTo(1, 4);
  await reader.click('Undo the cut');
  expect(inspectStl((await reader.download()).bytes).volume / PLATE_AREA).toBeCloseTo(height, 1);
});

test('a field and a reference are read in every way of drawing them, and reported on one page', async () => {
  const user = await visit('', { ...TALL, hasTouch: true });
  const rows = points.map((point) => [...point, 101_325 + (0.8 * point[0]) / length, 7]);
  await user.open('plate.csv', asText([['x', 'y', 'z', 'pressure', 'flat'], ...rows], ','));
  await user.field('Creases').uncheck();
  const top = await faceOn(user, 'Top', [length, width]);
  const valueAt = async (place) => {
    await user.settled();
    await user.page.mouse.move(...place);
    return user.text('.legend output');
  };

  await user.field('Colour by').selectOption('flat');
  expect((await user.picture()).commonest).not.toMatch(/^#[0-3].[0-3].[0-3].$/);
  await user.field('Colour by').selectOption('pressure');
  expect(await user.text('.legend .ends')).toMatch(/^101,325\.0+\s+101,325\.80*$/);
  const modes = [user.field('Points'), user.field('Field as height'), user.button(/^Points/)];
  for (const [i, mode] of modes.entries()) {
    await mode.click();
    const x = 60 + 15 * i;
    expect(numberIn(await valueAt(top(x, 40))) - 101_325).toBeCloseTo((0.8 * x) / length, 1.4);
  }
  await user.page.locator('canvas').press('+');
  expect(await user.text('.legend output')).toBe('');
  await user.page.locator('canvas').press('-');
  await user.page.touchscreen.tap(...top(length / 2, 40));
  expect(numberIn(await user.text('.legend output'))).toBeCloseTo(101_325.4, 1);

  await user.click(/^Surface/);
  await user.choose('Compare with a mesh', 'points.xyz', asText(points));
  expect(await user.text('[role=alert]')).toContain('needs triangles');
  await user.choose('Compare with a mesh', 'thin.stl', plateStl(height - 0.9));
  await user.field('Align by best fit').click();
  await user.settled();
  await user.type('Within', '0.2');
  const near = points.filter(([, , z]) => z <= height - 0.7).length / points.length;
  expect(numberIn(await user.text('.reference .verdict')) / 100).toBeCloseTo(near, 2);
  expect(await valueAt(top(70, 40))).toMatch(/^\+0\.(9|89)/);

  await user.click('Report');
  await user.click('Find the holes');
  expect(await user.text('.sheet')).toMatch(/thin\.stl.*Holes.*24\.00.*41\.00.*through/s);
  expect(await user.page.locator('.sheet img').count()).toBe(2);
  await expectAccessible(user, 'report');
  for (const format of ['A4', 'Letter'])
    expect(String(await user.page.pdf({ format })).match(/\/Type \/Page\b/g)).toHaveLength(1);
  await user.click('Close');

  // The comparison follows the scan.
  await user.click(/^Solid/);
  await user.page.getByText('Scale and placement').click();
  await user.type('Scale', '1.01');
  await user.settled();
  const [, farthest] = /to \+(\S+)/.exec(await user.text('.reference .figures'));
  expect(Number(farthest)).toBeCloseTo(Math.hypot(0.01 * length, 0.01 * height + 0.9), 0.7);
});

test('a selection keeps to what is seen, the camera stays free, and the frame follows', async () => {
  const user = await visitBlind();
  await user.open('ball.xyz', asText(OPEN_BALL));
  const selected = async () => numberIn(await user.text('.tool-options [role=status]'));
  const camera = async (action) => {
    const before = user.page.url();
    await action();
    await user.page.waitForURL((url) => url.href !== before);
    return /camera=([^&]+)/.exec(user.page.url())[1].split(',').map(Number);
  };
  await user.click('Section');
  await user.page.locator('.section-options').getByLabel('Z').check();
  await user.type('Section coordinate', '5');
  await user.click('Select with a box');
  await user.drag([0.01, 0.01], [0.99, 0.99]);
  expect(await selected()).toBe(OPEN_BALL.filter(([, , z]) => z < 5).length);
  await user.type('Section coordinate', '0');
  const lower = OPEN_BALL.filter(([, , z]) => z < 0).length;
  expect(await selected()).toBe(lower);

  const whole = await camera(async () => {
    await user.page.mouse.move(...(await user.spot(0.5, 0.2)));
    await user.page.mouse.down({ button: 'right' });
    await user.page.mouse.move(...(await user.spot(0.6, 0.2)));
    await user.page.mouse.up({ button: 'right' });
  });
  expect(await selected()).toBe(lower);
  await user.click('Delete');
  const upper = await camera(() => user.click('Frame the scan'));
  expect(upper[5]).toBeGreaterThan(whole[5] + 0.05);
  await user.field('Section position').press('Home');
  expect(Number(await user.field('Section coordinate').inputValue())).toBeCloseTo(0, 0);

  await user.click('Section');
  await user.drag([0.5, 0.01], [0.99, 0.6]);
  await user.button('Compare the methods').click();
  await user.page.keyboard.press('Backspace');
  await user.click('Compare the methods');
  expect(await user.pointCount()).toBe(OPEN_BALL.length - lower);
});

test('a scan on its side is shown upright, and its warning leads to its place and its remedy', async () => {
  const user = await visitBlind();
  await user.open('ball.xyz', asText(OPEN_BALL.map(([x, y, z]) => [x, -z, y])));
  await user.page.waitForURL(/up=0,-1,0/);

  await user.type('Tolerance', '2 mm');
  await user.click(/^20\scm$/);
  expect(await user.text('.verdict')).toMatch(/within 0\.2\scm/);
  expect(await user.text('[aria-label="Tolerance presets"]')).toMatch(
    /Draft\s+0\.3\scm\s+Standard\s+0\.1\scm/,
  );
  await user.field('Holes').selectOption('keep');
  await user.click(/^An open surface/);
  await user.page.waitForURL(/camera=/);
  const [x, y, z, ...target] = /camera=([^&]+)/.exec(user.page.url())[1].split(',').map(Number);
  expect(Math.hypot(x - target[0], z - target[2]) / (y - target[1]), 'from below').toBeCloseTo(
    0,
    0,
  );
  expect(target[1]).toBeGreaterThan(0.2);
  await user.click('Close it');
  expect(await user.text('.verdict')).toContain('Watertight');

  await user.open('next.xyz', asText(OPEN_BALL));
  expect(await user.page.getByRole('radio', { name: /^Standard/ }).isChecked()).toBe(true);
  await user.page.getByRole('radio', { name: /^Draft / }).check();
  expect(await user.field('Tolerance').inputValue()).toBe('1.5%');
  expect(await user.field('File format').innerText()).not.toContain('Cage');
});
