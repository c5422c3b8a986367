// Draws the pictures that are committed, from the built app: thumbnails, icons and the docs'.
// `node scripts/pictures.js hero tools` draws only those.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { host, launchBrowser, settled } from './lib/browser.js';
import { root } from './lib/shell.js';

const DESIGN = 'sample=cover&align=on&table=remove&stage=cad';

/** How each sample's thumbnail is shown. */
const SAMPLES = {
  bracket: '',
  cover: '&stage=points&colour=views&hide=doubts',
  knot: '',
  coral: '',
  nacelle: '&colour=field:pressure',
  duck: '',
};

/** For each method's page: a sample, how it is made, and what comes of it. */
const METHODS = {
  solid: ['sample=bracket', 'stage=points', 'stage=solid&shading=flat'],
  'a-patches': ['sample=bracket', 'stage=reduced&shading=wireframe', 'colour=patches'],
  subdivision: ['sample=knot&method=subdivision', 'show=cage', 'stage=surface'],
  implicit: ['sample=coral&method=implicit&tolerance=1%25', 'show=cage', 'stage=surface'],
};

const BARE = '* { background: none !important } .dock, .card, .gizmo { display: none !important }';

const browser = await launchBrowser();
const site = await host({ isolated: true });

/**
 * @param {number} width
 * @param {number} height
 */
const newPage = (width, height) =>
  browser.newPage({ viewport: { width, height }, serviceWorkers: 'block' });

/**
 * @param {string} hash
 * @param {number} width
 * @param {number} height
 */
async function open(hash, width = 1280, height = 800) {
  const page = await newPage(width, height);
  await page.goto(`${site.address}#${hash}`);
  await settled(page);
  return page;
}

/**
 * Side by side. Chromium does the encoding, since a screenshot can only be PNG or JPEG.
 * @param {string} path
 * @param {Buffer[]} screenshots
 */
async function saveWebp(path, ...screenshots) {
  const page = await newPage(1, 1);
  const address = await page.evaluate(
    async (texts) => {
      const images = texts.map((text) =>
        Object.assign(new Image(), { src: `data:image/png;base64,${text}` }),
      );
      await Promise.all(images.map((image) => image.decode()));
      const { width, height } = images[0];
      const canvas = Object.assign(document.createElement('canvas'), {
        width: images.length * width,
        height,
      });
      images.forEach((image, i) => canvas.getContext('2d')?.drawImage(image, i * width, 0));
      return canvas.toDataURL('image/webp', 0.88);
    },
    screenshots.map((png) => png.toString('base64')),
  );
  writeFileSync(join(root, path), address.split(',')[1], 'base64');
  await page.close();
}

/**
 * The model alone, on no background.
 * @param {string} hash
 * @param {number} width
 * @param {number} height
 */
async function bare(hash, width, height) {
  const page = await open(`embed&${hash}`, width, height);
  await page.addStyleTag({ content: BARE });
  await settled(page);
  const png = await page.screenshot({ omitBackground: true });
  await page.close();
  return png;
}

/**
 * @param {import('playwright-core').Page} page
 * @param {string | RegExp} name
 */
async function click(page, name) {
  await page.getByRole('button', { name, exact: true }).last().click();
  await settled(page);
}

/**
 * Measures between two places, in shares of the canvas.
 * @param {import('playwright-core').Page} page
 * @param {[across: number, down: number][]} places
 */
async function measure(page, ...places) {
  await click(page, 'Measure');
  const { width, height } = (await page.locator('canvas').boundingBox()) ?? { width: 0, height: 0 };
  for (const [across, down] of places)
    await page.locator('canvas').click({ position: { x: across * width, y: down * height } });
  await page.mouse.move(0, 0);
  await settled(page);
}

/**
 * A binary STL file, so that its scan is that of a warped part.
 * @param {Buffer} stl
 */
function twisted(stl) {
  for (let facet = 84; facet < stl.length; facet += 50) {
    for (const corner of [facet + 12, facet + 24, facet + 36]) {
      const [x, y, z] = [0, 4, 8].map((offset) => stl.readFloatLE(corner + offset));
      stl.writeFloatLE(z + 4e-4 * x * y, corner + 8);
    }
  }
  return stl;
}

/** By the names that choose them on the command line. */
const PICTURES = {
  async samples() {
    for (const [name, view] of Object.entries(SAMPLES))
      await saveWebp(
        `web/assets/samples/${name}.webp`,
        await bare(`sample=${name}${view}`, 320, 240),
      );
  },

  async hero() {
    const raw = await bare(`sample=cover${SAMPLES.cover}&camera=0.61,-0.88,0.8,0,0,-0.1`, 800, 560);
    const design = await bare(`${DESIGN}&hide=doubts&camera=0.74,-1.08,1.02,0,0,-0.07`, 800, 560);
    await saveWebp('docs/hero.webp', raw, design);
  },

  async app() {
    const page = await open('sample=bracket');
    await saveWebp('docs/app.webp', await page.screenshot());
    await click(page, /^CAD/);
    await click(page, /^Ø/);
    await saveWebp('docs/cad.webp', await page.screenshot());
    await page.close();
  },

  async tools() {
    const page = await open(`${DESIGN}&hide=doubts&camera=0.62,-1.35,1.35,0,0,-0.1`);
    await measure(page, [0.243, 0.492], [0.595, 0.524]);
    await saveWebp('docs/measure.webp', await page.screenshot());

    await click(page, 'Measure');
    await click(page, 'Section');
    await page.locator('.section-options').getByLabel('Y').check();
    await page.getByLabel('Section coordinate').fill('2.4');
    await click(page, 'Keep the other side');
    await measure(page, [0.478, 0.42], [0.545, 0.43]);
    await saveWebp('docs/section.webp', await page.screenshot());
    await click(page, 'Section');
    await click(page, 'Measure');

    const [download] = await Promise.all([page.waitForEvent('download'), click(page, /^Download/)]);
    const buffer = twisted(readFileSync(await download.path()));
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      click(page, 'Compare with a mesh'),
    ]);
    await chooser.setFiles({ name: 'nominal.stl', mimeType: 'model/stl', buffer });
    await page.getByLabel('Within').fill('0.4 mm');
    await page.getByLabel('Within').blur();
    await settled(page);
    await saveWebp('docs/reference.webp', await page.screenshot());

    await page.setViewportSize({ width: 1280, height: 1100 });
    await click(page, 'Report');
    await saveWebp('docs/report.webp', await page.locator('.sheet').screenshot());
    await page.close();
  },

  async methods() {
    for (const [name, [sample, ...views]] of Object.entries(METHODS)) {
      const screenshots = [];
      for (const view of views) screenshots.push(await bare(`${sample}&${view}`, 560, 420));
      await saveWebp(`docs/${name}.webp`, ...screenshots);
    }
  },

  async tour() {
    const page = await open('sample=bracket&tour=patch&value=0.7');
    await saveWebp('docs/tour.webp', await page.screenshot());
    await page.close();
  },

  async icons() {
    for (const size of [192, 512]) {
      const page = await newPage(size, size);
      await page.setContent(
        `<body style="margin: 0">${readFileSync(join(root, 'web/assets/logo.svg'), 'utf8')}`,
      );
      await page.screenshot({ path: join(root, `public/icon-${size}.png`), omitBackground: true });
    }
  },
};

const asked = process.argv.slice(2);
for (const [name, draw] of Object.entries(PICTURES))
  if (asked.length === 0 || asked.includes(name)) await draw();

site.close();
await browser.close();
