// The ways that the benchmark runs a scan.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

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
