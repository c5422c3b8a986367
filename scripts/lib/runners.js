// The ways that the benchmark runs a scan.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { host, launchBrowser, settled } from './browser.js';
import { root } from './shell.js';

/**
 * @typedef {{ seconds: Partial<Record<string, number>>, peakMemoryBytes: number }} Figures
 * @typedef {Figures & { total: number }} Run
 */

/** @type {(text: string) => Figures} */
const parseFigures = JSON.parse;

/**
 * @param {string} program
 * @param {string[]} words
 * @param {string} [report] Where it writes its figures, if not to standard output.
 * @returns {Run}
 */
function runProcess(program, words, report) {
  const start = performance.now();
  const output = execFileSync(program, words, { cwd: root, encoding: 'utf8', stdio: 'pipe' });
  const total = (performance.now() - start) / 1000;
  return { ...parseFigures(report ? readFileSync(report, 'utf8') : output), total };
}

/** @param {string} scan */
export const runPeer = (scan) => runProcess('build/native/advancing_front', [scan]);

/** @type {(scan: string, threads: number) => Run} */
export const runNative = (scan, threads) =>
  runProcess('build/native/native_pipeline', [scan, String(threads)]);

/** @type {(scan: string, threads: number) => Run} */
export function runNode(scan, threads) {
  const report = `${scan}.json`;
  const words = [
    'dist/cli/main.js',
    'reconstruct',
    scan,
    `--output=${scan}.stl`,
    `--threads=${threads}`,
    `--report=${report}`,
  ];
  return runProcess(process.execPath, words, report);
}

/** @type {(text: string) => import('../../shared/report.ts').Report} */
const parseReport = JSON.parse;

/**
 * @param {string[]} views
 * @param {number} threads
 */
export function runAlignment(views, threads) {
  const output = 'build/bench/aligned';
  const flags = [`--output=${output}.stl`, `--report=${output}.json`, `--threads=${threads}`];
  const words = ['dist/cli/main.js', 'reconstruct', ...views, '--align', '--stage=solid', ...flags];
  execFileSync(process.execPath, words, { cwd: root, stdio: 'pipe' });
  const report = parseReport(readFileSync(join(root, `${output}.json`), 'utf8'));
  return {
    points: report.input?.points ?? 0,
    placed: report.views?.filter(({ overlap }) => overlap > 0).length ?? 0,
    seconds: report.seconds.prepare,
  };
}

/**
 * From the choice of the file to the verdict, with the figures of the page's Details.
 * @type {(scan: string, threads: number) => Promise<Run>}
 */
export async function runChromium(scan, threads) {
  const site = await host({ isolated: true });
  // With no graphics card, drawing would take the cores that are being measured.
  const browser = await launchBrowser('--disable-3d-apis');
  try {
    const page = await browser.newPage({ serviceWorkers: 'block' });
    await page.addInitScript(
      (value) => Object.defineProperty(navigator, 'hardwareConcurrency', { value }),
      threads,
    );
    await page.goto(site.address, { waitUntil: 'networkidle' });
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      page.getByText('Choose files').click(),
    ]);
    const start = performance.now();
    await chooser.setFiles(scan);
    await settled(page);
    const total = (performance.now() - start) / 1000;

    const details = (await page.locator('details', { hasText: 'Details' }).textContent()) ?? '';
    /** @param {string} name */
    const figure = (name) =>
      Number(new RegExp(`${name}([\\d.,]+)`).exec(details)?.[1].replaceAll(',', ''));
    if (!figure('Engine memory')) throw new Error(await page.locator('.status').innerText());
    const seconds = {
      clean: figure('Cleaning took'),
      solid: figure('Solid took'),
      reduced: figure('Reduced took'),
      surface: figure('Surface took'),
    };
    return { seconds, total, peakMemoryBytes: 1e6 * figure('Engine memory') };
  } finally {
    site.close();
    await browser.close();
  }
}
