import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from 'vitest';

import { temporaryFolder } from '../support/folder.js';
import { inspectStl } from '../support/stl.js';
import { asText, TORUS_VOLUME, torusPoints } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visit, visitBlind, site } = await browserSuite();
const folder = temporaryFolder();
const points = torusPoints(2500);
const torus = asText(points);

test('a dropped scan goes through every stage, on threads, and downloads as a solid', async () => {
  const user = await visit();
  await user.open('ring.xyz', asText(torusPoints(20_000)));
  expect(await user.text('.verdict')).toMatch(
    /Watertight: 1 body, 1 through-hole.*All 20,000 points lie within/s,
  );

  const digests = new Set();
  for (const stage of [/^Points/, /^Solid/, /^Reduced/, /^Surface/]) {
    await user.click(stage);
    const { covered, digest } = await user.picture();
    expect(covered).toBeGreaterThan(0.05);
    digests.add(digest);
  }
  expect(digests.size).toBe(4);

  await user.page.getByText('Details').click();
  expect(await user.text('details[open]')).toMatch(/Threads at work\s+2/);

  const { name, bytes } = await user.download();
  const mesh = inspectStl(bytes);
  expect(name).toBe('ring.stl');
  expect(mesh).toMatchObject({ watertight: true, genus: 1 });
  expect(mesh.volume / TORUS_VOLUME).toBeCloseTo(1, 1);
  expect(user.requests.filter((address) => !address.includes(site.address))).toEqual([]);
});

test('a new setting reruns only the later stages, and the old surface stays meanwhile', async () => {
  const user = await visitBlind();
  await user.open('ring.xyz', torus);
  const before = await user.button(/^Surface/).innerText();
  await user.page.evaluate(() => {
    const [worker] = window.workers;
    const post = worker.postMessage.bind(worker);
    window.stagesAsked = [];
    worker.postMessage = (request) => {
      if (request.call === 'stage')
        window.stagesAsked.push([
          request.args[0].stage,
          document.querySelector('.stage-strip [aria-pressed=true] strong').textContent,
        ]);
      post(request);
    };
  });
  await user.page.getByText('Advanced').click();
  await user.type('Sharp edges', '10');
  await user.settled();
  expect(await user.page.evaluate(() => window.stagesAsked)).toEqual([
    ['reduced', 'Surface'],
    ['surface', 'Surface'],
  ]);
  expect(await user.button(/^Surface/).innerText()).not.toBe(before);

  await user.type('Tolerance', 'tight');
  expect(await user.text('.problem')).toContain('must be a share of the diameter');
});

test('cancel keeps the scan, and the work can be finished later', async () => {
  const user = await visitBlind();
  await user.holdAt('reduced', () => user.drop('ring.xyz', torus));
  await user.click('Cancel');
  expect(await user.button(/^Surface/).isDisabled()).toBe(true);
  expect(await user.button(/^Points/).innerText()).toContain('2,500');
  expect((await user.download(user.button('Download solid'))).name).toBe('ring-solid.stl');
  await user.click('Finish the surface');
  expect(await user.text('.verdict')).toContain('Watertight');
});

test.each([
  ['a crashed worker', 'RuntimeError: unreachable', /engine failed/],
  ['running out of memory', 'RangeError: Array buffer allocation failed', /ran out of memory/],
])('%s gets a message and a recovery', async (_, error, message) => {
  const user = await visit();
  await user.open('ring.xyz', torus);
  await user.page.evaluate((error) => {
    const [worker] = window.workers;
    worker.postMessage = () => worker.dispatchEvent(new ErrorEvent('error', { message: error }));
  }, error);
  await user.type('Tolerance', '1%');
  expect(await user.text('[role=alert]')).toMatch(message);
  expect((await user.picture()).covered).toBeGreaterThan(0.05);
  await user.click('Try again');
  expect(await user.text('.verdict')).toContain('(1%)');
});

test('points are selected, deleted and brought back', async () => {
  const user = await visitBlind();
  await user.open('ring.xyz', torus);
  const selected = async () =>
    Number((await user.text('.tool-options')).match(/[\d,]+/)[0].replace(',', ''));
  await user.click('Select with a box');
  await user.drag([0.5, 0.01], [0.99, 0.99]);
  const half = await selected();
  expect(half / points.length).toBeCloseTo(0.5, 1);

  await user.click('Select with a lasso');
  await user.drag([0.5, 0.01], [0.99, 0.01], [0.99, 0.99], [0.5, 0.99]);
  expect(await selected()).toBe(half);

  await user.click('Delete');
  expect(await user.button(/^Points/).innerText()).toContain(
    (points.length - half).toLocaleString('en'),
  );
  expect(await user.text('.verdict')).not.toContain('through-hole');
  await user.page.keyboard.press('Control+z');
  await user.settled();
  expect(await user.text('.verdict')).toMatch(/1 through-hole.*All 2,500/s);
});

test('markup in the names of a file and its columns stays text, and columns can be reassigned', async () => {
  const markup = '<img src=x onerror=window.injected=1>';
  const user = await visitBlind();
  await user.open(
    `${markup}.csv`,
    asText([['x', 'y', 'z', markup], ...points.map((point) => [...point, point[0]])], ','),
  );
  await user.field('Colour by').selectOption({ label: markup });
  await user.page.getByText('Columns', { exact: true }).click();
  for (const place of ['.scan-name', '.legend', '.table'])
    expect(await user.text(place)).toContain(markup);
  expect(await user.page.locator('img[src=x]').count()).toBe(0);
  expect(await user.page.evaluate(() => window.injected)).toBeUndefined();

  await user.field('Column 1').selectOption('Z');
  await user.field('Column 3').selectOption('X');
  await user.click('Read with these columns');
  const [x, , z] = (await user.text('.figures >> nth=0')).match(/[\d.]+/g).map(Number);
  expect([x / 24, z / 84]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
});

test('a table whose columns cannot be told is shown, and opens once they are assigned', async () => {
  const user = await visitBlind('', { viewport: { width: 375, height: 740 } });
  await user.drop(
    'run.csv',
    asText([['x', 'y', 'z'], ...points.map((point) => [0.5, 0.5, ...point])], ','),
  );
  expect(await user.text('[role=alert]')).toMatch(/3 columns but the rows have 5/);
  for (let column = 1; column <= 5; column++) {
    const { x, width } = await user.field(`Column ${column}`).boundingBox();
    expect(x + width).toBeLessThan(375);
  }
  for (const [column, role] of ['X', 'Y', 'Z'].entries())
    await user.field(`Column ${column + 3}`).selectOption(role);
  await user.click('Read with these columns');
  expect(await user.text('.verdict')).toMatch(/1 through-hole/);
});

test('a dropped folder gives its scans, or says that it holds none', async () => {
  mkdirSync(join(folder, 'ring/upper'), { recursive: true });
  mkdirSync(join(folder, 'photos'));
  writeFileSync(join(folder, 'ring/upper/top.xyz'), asText(points.filter(([, , z]) => z > 0)));
  writeFileSync(join(folder, 'ring/bottom.xyz'), asText(points.filter(([, , z]) => z <= 0)));
  writeFileSync(join(folder, 'ring/log.txt'), 'Scanned on Monday');
  writeFileSync(join(folder, 'photos/1.jpg'), '');
  const user = await visitBlind();
  const session = await user.context.newCDPSession(user.page);
  const drop = async (name) => {
    const data = { items: [], files: [join(folder, name)], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
  };
  await drop('photos');
  expect(await user.text('[role=alert]')).toMatch(/^photos: The folder holds no scan/);
  await drop('ring');
  await user.settled();
  expect(await user.text('.verdict')).toMatch(/All 2,500 points.*left 1 .*log\.txt/s);
  expect((await user.download()).name).toBe('ring.stl');
});
