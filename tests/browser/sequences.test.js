// Does random things in a random order, and keeps its own account of what the page must hold.
// `SEEDS=1,2,3 npx vitest run sequences` tries other orders.
import { expect, test } from 'vitest';

import { ballPoints, OPEN_BALL } from '../support/ball.js';
import { randomStream } from '../support/random.js';
import { inspectStl } from '../support/stl.js';
import { asText } from '../support/torus.js';
import { browserSuite } from './visitor.js';

const { visitBlind } = await browserSuite();

const SEEDS = (process.env.SEEDS ?? '1').split(',').map(Number);
const ROUNDS = Number(process.env.ROUNDS ?? 1);
const SHAPES = [OPEN_BALL, ballPoints(900, 25).map(([x, y, z]) => [x, 0.7 * y, z])];

class Trial {
  /** Every scan that was dropped: its name, its points, and what was done to it. */
  works = [];

  constructor(user, seed) {
    this.user = user;
    this.random = randomStream(7919 * seed);
  }

  pick(items) {
    return items[Math.floor(this.random() * items.length)];
  }

  async drop(user = this.user) {
    const points = this.pick(SHAPES);
    const name = `scan${this.works.length}.xyz`;
    await user.open(name, asText(points));
    const work = { name, points: points.length, left: points.length, holes: 'object' };
    this.works.push(work);
    if (user === this.user) this.work = work;
  }

  /** Chooses another rule for holes, and leaves the engine held in the middle of the run. */
  async beginSetting(step = this.pick(['solid', 'measure', 'surface', 'mesh'])) {
    // After a cancel the page still has the result of the rule before, which would need no run.
    const rules = ['object', 'fill', 'keep', 'auto'];
    const holes = this.pick(
      rules.filter((rule) => ![this.work.holes, this.finishedHoles].includes(rule)),
    );
    await this.user.holdAt(step, () => this.user.field('Holes').selectOption(holes));
    this.work.holes = holes;
  }

  actions = {
    drop: () => this.drop(),
    'drop during a run': async () => {
      await this.beginSetting();
      await this.drop();
    },
    'wrong file': async () => {
      await this.beginSetting();
      await this.user.drop(
        'wrong.xyz',
        this.pick(['', '1 2 3\n4 5 6\n7 8 0\n', '\x89PNG\r\n\x1a\n']),
      );
      await this.user.button('Dismiss').click();
      await this.user.release();
    },
    setting: async () => {
      await this.user.field('A-patches').check();
      await this.user.type('Tolerance', this.pick(['0.7%', '1%', '2%']));
    },
    stage: () => this.user.button(this.pick([/^Solid/, /^Reduced/, /^Surface/])).click(),
    delete: async () => {
      this.work.left = await this.user.deleteRightOf(0.6 + 0.06 * this.random());
    },
    cancel: async () => {
      await this.beginSetting();
      await this.user.button('Cancel').click();
    },
    stop: async () => {
      await this.user.field('A-patches').check();
      await this.user.pressOnSight('Stop and keep');
      await this.user.field('Subdivision').check();
    },
    'download during a run': async () => {
      await this.beginSetting();
      const click = () =>
        this.user
          .button(/^Download/)
          .click()
          .then(() => this.user.release());
      await this.expectAgreement((await this.user.download({ click })).bytes);
    },
    reload: async () => {
      await this.user.page.reload();
      await this.user
        .button(/^Continue/)
        .first()
        .click();
    },
    'second tab': async () => {
      const other = await this.user.newTab();
      await this.drop(other);
      await other.page.close();
    },
  };

  async expectAgreement(bytes) {
    const { user, work } = this;
    const file = inspectStl(bytes);
    expect(await user.trianglesDrawn()).toContain(file.triangles);
    const verdict = await user.text('.verdict');
    expect(/Watertight|Closed/.test(verdict), verdict).toBe(file.watertight);
    const [, volume] = /Volume\s+([\d.,]+)/.exec(await user.text('.figures >> nth=0')) ?? [];
    if (file.watertight) expect(volume.replaceAll(',', '') / file.volume).toBeCloseTo(1, 1.5);

    expect(await user.text('.scan-name')).toBe(work.name);
    expect(await user.pointCount()).toBe(work.left);
    expect(await user.field('Holes').inputValue()).toBe(work.holes);
    if (!(await user.page.locator('.stage-strip .stale').count())) this.finishedHoles = work.holes;
    expect(await user.page.getByRole('alert').allInnerTexts()).toEqual([]);
  }

  async expectNothingLost() {
    const { page } = await this.user.newTab();
    const lines = page.locator('.recent-works li');
    await lines.first().waitFor();
    const offered = (await lines.allTextContents()).map((line) => [
      /scan\d+\.xyz/.exec(line)[0],
      Number(/(\d+) points? deleted/.exec(line)?.[1] ?? 0),
    ]);
    const made = this.works.map(({ name, points, left }) => [name, points - left]);
    expect(offered.sort()).toEqual(made.sort());
    await page.close();
  }
}

test.each(SEEDS)(
  'in order %i, file, verdict and picture agree after each step, and no work is lost',
  async (seed) => {
    const trial = new Trial(await visitBlind(), seed);
    const { user, actions, random } = trial;
    await trial.drop();
    const names = Array.from({ length: ROUNDS }, () => Object.keys(actions)).flat();
    const order = names.map((name) => [random(), name]).sort(([a], [b]) => a - b);
    for (const [i, [, name]] of order.entries()) {
      try {
        await actions[name]();
        await user.settled();
        await user.page.evaluate(() => (window.gate = undefined));
        await trial.expectAgreement((await user.download()).bytes);
        await trial.expectNothingLost();
      } catch (error) {
        const done = order.slice(0, i + 1).map(([, step]) => step);
        throw new Error(`After ${done.join(', ')}`, { cause: error });
      }
    }
  },
  ROUNDS * 180_000,
);
