import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { expect, test } from 'vitest';

import { temporaryFolder } from '../support/folder.js';
import { inspectStep } from '../support/open-cascade.js';
import { randomPart } from '../support/random-part.js';
import { asText } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visit } = await browserSuite();
const folder = temporaryFolder();

test('the CAD stage shows faces and their dimensions, and goes into a STEP file and a link', async () => {
  const part = randomPart(folder, 1);
  const user = await visit();
  await user.open('block.xyz', asText(part.points));
  await user.expectNewPictures([() => user.click(/^CAD/)]);
  expect(await user.text('.verdict')).toContain('Recovered 9 planes, 6 cylinders.');

  await user.page.mouse.click(...(await user.spot(0.5, 0.5)));
  expect(await user.text('.face-card')).toMatch(/(Plane|Hole|hole).*RMS error/s);
  await user.expectNewPictures([() => user.button(/^Ø/).first().click()]);
  const [, diameter] = /Through hole.*Diameter\s+(\S+) ±/s.exec(await user.text('.face-card'));
  expect(Number(diameter)).toBeCloseTo(part.holes[0].diameter, 1);

  await user.field('File format').selectOption('step');
  const { name, bytes } = await user.download();
  writeFileSync(join(folder, 'part.step'), bytes);
  expect(name).toBe('block.step');
  expect(inspectStep(folder)).toMatchObject({ valid: true, solids: 1, faces: 15 });

  await user.click('Share');
  const reader = await visit(await user.field('Link with the model').inputValue());
  await reader.settled();
  expect(await reader.text('.verdict')).toContain('Recovered 9 planes, 6 cylinders.');
  expect((await reader.picture()).covered).toBeGreaterThan(0.05);
});
