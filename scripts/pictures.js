// Draws the pictures that are committed, from the built app: thumbnails, icons and the docs'.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { host, launchBrowser, settled } from './lib/browser.js';
import { root } from './lib/shell.js';

/** Each sample's name, and how it is shown. */
const SAMPLES = { bracket: '', knot: '', coral: '', nacelle: '&colour=field:pressure', duck: '' };

const browser = await launchBrowser();
const site = await host({ isolated: true });

/**
 * @param {number} width
 * @param {number} height
 */
const newPage = (width, height) =>
  browser.newPage({ viewport: { width, height }, serviceWorkers: 'block' });

/**
 * Chromium does the encoding, since a screenshot can only be PNG or JPEG.
 * @param {import('playwright-core').Page} page
 * @param {string} path
 */
async function saveWebp(page, path) {
  const png = await page.screenshot({ omitBackground: true });
  const address = await page.evaluate(async (base64) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${base64}` });
    await image.decode();
    const { width, height } = image;
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    canvas.getContext('2d')?.drawImage(image, 0, 0);
    return canvas.toDataURL('image/webp', 0.88);
  }, png.toString('base64'));
  writeFileSync(join(root, path), address.split(',')[1], 'base64');
  await page.close();
}

for (const [name, view] of Object.entries(SAMPLES)) {
  const page = await newPage(320, 240);
  await page.goto(`${site.address}#embed&sample=${name}${view}`);
  await settled(page);
  await page.addStyleTag({
    content: '* { background: none !important } .card { display: none !important }',
  });
  await saveWebp(page, `web/assets/samples/${name}.webp`);
}

const app = await newPage(1280, 800);
await app.goto(`${site.address}#sample=bracket`);
await settled(app);
await saveWebp(app, 'docs/app.webp');

const design = await newPage(1280, 800);
await design.goto(`${site.address}#sample=bracket&stage=cad`);
await settled(design);
await design.getByRole('button', { name: /^Ø/ }).last().click();
await saveWebp(design, 'docs/cad.webp');

for (const size of [192, 512]) {
  const page = await newPage(size, size);
  await page.setContent(
    `<body style="margin: 0">${readFileSync(join(root, 'web/assets/logo.svg'), 'utf8')}`,
  );
  await page.screenshot({ path: join(root, `public/icon-${size}.png`), omitBackground: true });
}

site.close();
await browser.close();
