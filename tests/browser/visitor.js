// What a test does on the page, in the words that a user would use.
import { readFileSync } from 'node:fs';

import { afterAll, expect, onTestFinished } from 'vitest';

import { host, launchBrowser, settled } from '../../scripts/lib/browser.js';

/** Runs in the page: keeps the canvas readable, notes what is drawn, and keeps hold of the workers. */
function instrument(isBlind) {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    return getContext.call(this, kind, { ...options, preserveDrawingBuffer: true });
  };
  window.framesDrawn = 0;
  const { clear } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.clear = function (mask) {
    window.framesDrawn++;
    clear.call(this, mask);
  };
  let isNewFrame = true;
  for (const [name, countAt] of Object.entries({
    drawArrays: 2,
    drawArraysInstanced: 2,
    drawElements: 1,
    drawElementsInstanced: 1,
  })) {
    const draw = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...args) {
      if (isNewFrame) {
        [window.trianglesDrawn, isNewFrame] = [[], false];
        queueMicrotask(() => (isNewFrame = true));
      }
      if (args[0] === this.TRIANGLES) window.trianglesDrawn.push(args[countAt] / 3);
      if (!isBlind) draw.apply(this, args);
    };
  }
  window.workers = [];
  window.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      window.workers.push(this);
    }
    postMessage(request) {
      const send = () => super.postMessage(request);
      const { gate } = window;
      const isHeld =
        gate &&
        !gate.send &&
        gate.step === (request.call === 'stage' ? request.args[0].stage : request.call);
      if (isHeld) gate.send = send;
      else send();
    }
  };
  // So that threads are tested on a machine with one core too.
  Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 });
}

/** Runs in the page. */
function readCanvas() {
  const canvas = document.querySelector('canvas');
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
  copy.drawImage(canvas, 0, 0);
  const pixels = new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  const counts = new Map();
  for (const pixel of pixels) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
  const [commonest] = [...counts]
    .filter(([pixel]) => pixel !== 0)
    .sort((a, b) => b[1] - a[1])[0] ?? [0];
  const isYellow = (pixel) =>
    (pixel & 255) - ((pixel >>> 16) & 255) > 60 && (pixel & 0xff00) > 0x7000;
  return {
    yellow: pixels.filter(isYellow).length / pixels.length,
    covered: 1 - (counts.get(0) ?? 0) / pixels.length,
    commonest: `#${[0, 8, 16].map((shift) => ((commonest >>> shift) & 255).toString(16).padStart(2, '0')).join('')}`,
    digest: pixels.reduce((sum, pixel) => (Math.imul(sum, 31) + pixel) | 0, 0),
  };
}

/** Runs in the page. Gives the box round all that is drawn, in the page's pixels. */
function drawnBox() {
  const canvas = document.querySelector('canvas');
  const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
  copy.drawImage(canvas, 0, 0);
  const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
  const { x, y, width } = canvas.getBoundingClientRect();
  const pixel = width / canvas.width;
  const box = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (let i = 0; i < data.length / 4; i++) {
    if (data[4 * i + 3] < 128) continue;
    const [across, down] = [
      x + pixel * (i % canvas.width),
      y + pixel * Math.floor(i / canvas.width),
    ];
    [box.left, box.right] = [Math.min(box.left, across), Math.max(box.right, across + pixel)];
    [box.top, box.bottom] = [Math.min(box.top, down), Math.max(box.bottom, down + pixel)];
  }
  return box;
}

class Visitor {
  constructor(page) {
    this.page = page;
  }

  /** The same address, in another tab of the same profile. */
  async newTab() {
    const page = await this.page.context().newPage();
    await page.goto(this.page.url());
    return new Visitor(page);
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: typeof name === 'string' });
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  /** Waits for the text to appear, and gives it. */
  text(selector) {
    return this.page.locator(selector).innerText();
  }

  async type(label, text) {
    await this.field(label).fill(text);
    await this.field(label).press('Enter');
  }

  settled() {
    return settled(this.page);
  }

  async click(name) {
    await this.button(name).click();
    await this.settled();
  }

  /** Acts, and returns once the engine is about to take this step: a stage, or a call's name. */
  async holdAt(step, action) {
    await this.page.evaluate((step) => (window.gate = { step }), step);
    await action();
    await this.page.waitForFunction(() => window.gate.send);
  }

  async release() {
    await this.page.evaluate(() => {
      window.gate.send();
      window.gate = undefined;
    });
  }

  /** Presses a button the moment that it appears, which a click from outside could miss. */
  pressOnSight(label) {
    return this.page.evaluate((label) => {
      const watch = new MutationObserver(() => {
        const button = document.querySelector(`[aria-label="${label}"]`);
        if (!button) return;
        watch.disconnect();
        // After the frame that shows what came with the button.
        requestAnimationFrame(() => {
          window.drawnAtPress = button.isConnected && window.trianglesDrawn;
          if (button.isConnected) button.click();
        });
      });
      watch.observe(document.body, { childList: true, subtree: true });
    }, label);
  }

  /** How many triangles each mesh of the picture has. */
  async trianglesDrawn() {
    await this.settled();
    return this.page.evaluate(() => window.trianglesDrawn);
  }

  async pointCount() {
    return Number((await this.button(/^Points/).innerText()).replace(/\D/g, ''));
  }

  /** Deletes the points to the right of this share of the canvas, and gives the number left. */
  async deleteRightOf(across) {
    await this.button('Select with a box').click();
    await this.drag([across, 0.2], [0.99, 0.7]);
    await this.click('Delete');
    await this.button('Select with a box').click();
    return this.pointCount();
  }

  drop(name, text) {
    return this.dropAll({ [name]: text });
  }

  /** Texts by their names. */
  dropAll(files) {
    return this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of Object.entries(files))
        dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }, files);
  }

  async open(name, text) {
    await this.drop(name, text);
    await this.settled();
  }

  /** Gives a file to the picker that a button opens. */
  async choose(button, name, text) {
    const choosing = this.page.waitForEvent('filechooser');
    await this.button(button).click();
    await (await choosing).setFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
    await this.settled();
  }

  async download(trigger = this.button(/^Download/)) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), trigger.click()]);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }

  /** The share of the canvas that is drawn on and that is yellow, its commonest colour, and a digest of it all. */
  async picture() {
    await this.settled();
    return this.page.evaluate(readCanvas);
  }

  async drawnBox() {
    await this.settled();
    return this.page.evaluate(drawnBox);
  }

  /** Each action must give a picture that none before it gave. */
  async expectNewPictures(actions) {
    const seen = [(await this.picture()).digest];
    for (const [name, action] of Object.entries(actions)) {
      await action();
      const { covered, digest } = await this.picture();
      expect(covered, name).toBeGreaterThan(0.02);
      expect(seen, name).not.toContain(digest);
      seen.push(digest);
    }
  }

  /** A place on the canvas, from shares of its width and height. */
  async spot(across, down) {
    const { x, y, width, height } = await this.page.locator('canvas').boundingBox();
    return [x + across * width, y + down * height];
  }

  async drag(...places) {
    for (const [i, place] of places.entries()) {
      await this.page.mouse.move(...(await this.spot(...place)));
      if (i === 0) await this.page.mouse.down();
    }
    await this.page.mouse.up();
  }
}

/** A browser and an isolated host for the calling file's tests. */
export async function browserSuite() {
  const browser = await launchBrowser();
  const site = await host({ isolated: true });
  afterAll(async () => {
    site.close();
    await browser.close();
  });

  /**
   * Opens a hash of the app, or a whole address, in a fresh profile. A page error fails the test.
   * A `blind` page is spared drawing its pixels, which is slow without a graphics card.
   */
  async function visit(address = '', { blind = false, ...options } = {}) {
    const context = await browser.newContext({
      viewport: { width: 860, height: 540 },
      serviceWorkers: 'block',
      ...options,
    });
    context.setDefaultTimeout(90_000);
    await context.addInitScript(instrument, blind);
    const errors = [];
    const requests = [];
    context.on('weberror', (event) => errors.push(event.error().message));
    context.on(
      'console',
      (message) =>
        message.text().startsWith('THREE.') &&
        message.type() === 'error' &&
        errors.push(message.text()),
    );
    context.on('request', (request) => requests.push(request.url()));
    onTestFinished(async () => {
      await context.close();
      expect(errors).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(new URL(address, site.address).href);
    return Object.assign(new Visitor(page), { context, requests });
  }
  const visitBlind = (address, options) => visit(address, { ...options, blind: true });
  return { visit, visitBlind, site };
}
