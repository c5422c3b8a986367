// `npm run bench -- [--points 1e4,1e5] [--on node,chromium,native,cgal] [--threads 1,8]`
// prints a Markdown table for each size. docs/performance.md explains the figures.
import { execFileSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readdirSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

import { announce, fail, root } from './lib/shell.js';
import { buildNative, buildProduct } from './lib/targets.js';
import { ensureTools } from './lib/toolchain.js';

const STEPS = ['read', 'clean', 'solid', 'reduced', 'surface', 'check'];
/** A little more than was measured. The peer is left out where that would not fit. */
const PEER_BYTES_PER_POINT = 2500;

const { values } = parseArgs({
  options: {
    points: { type: 'string', default: '1e4,1e5,1e6,1e7' },
    on: { type: 'string', default: 'cgal,native,node,chromium' },
    threads: { type: 'string', default: `1,${availableParallelism()}` },
  },
});
const platforms = values.on.split(',');

buildProduct();
buildNative('make_scan');
buildNative('make_views');
if (platforms.includes('native')) buildNative('native_pipeline');
if (platforms.includes('cgal')) buildNative('advancing_front');
if (platforms.includes('chromium')) ensureTools('browser');

// It needs npm packages, which the build has just installed.
const { runAlignment, runChromium, runNative, runNode, runPeer } = await import('./lib/runners.js');
const RUNNERS = new Map(
  Object.entries({ cgal: runPeer, native: runNative, node: runNode, chromium: runChromium }),
);

/** @param {number} points */
function makeScan(points) {
  mkdirSync(join(root, 'build/bench'), { recursive: true });
  const scan = join(root, `build/bench/${points}.ply`);
  const file = openSync(scan, 'w');
  execFileSync('build/native/make_scan', [String(points)], {
    cwd: root,
    stdio: ['ignore', file, 'inherit'],
  });
  closeSync(file);
  return scan;
}

/** @param {(string | number)[]} cells */
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

function measureAlignment() {
  const folder = join(root, 'build/bench/views');
  mkdirSync(folder, { recursive: true });
  execFileSync('build/native/make_views', [folder], { cwd: root });
  const views = readdirSync(folder).map((name) => join(folder, name));
  console.log(`\n### Aligning ${views.length} views\n`);
  printRow(['threads', 'points', 'placed', 'prepare']);
  printRow(['--:', '--:', '--:', '--:']);
  for (const threads of new Set(values.threads.split(',').map(Number))) {
    const { points, placed, seconds } = runAlignment(views, threads);
    printRow([threads, points, placed, seconds.toFixed(2)]);
  }
}

announce('Measuring');
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}. Times in seconds.`,
);
for (const points of values.points.split(',').map(Number)) {
  const scan = makeScan(points);
  const heading = ['on', 'threads', ...STEPS, 'total', 'peak MB'];
  console.log(`\n### ${points.toLocaleString('en')} points\n`);
  printRow(heading);
  printRow(heading.map((_, column) => (column === 0 ? '---' : '--:')));
  for (const platform of platforms) {
    const runOn =
      RUNNERS.get(platform) ?? fail(`Choose --on from: ${[...RUNNERS.keys()].join(', ')}.`);
    if (platform === 'cgal' && points * PEER_BYTES_PER_POINT > totalmem() / 2) {
      printRow(['cgal, left out: too little memory', ...heading.slice(1).fill('')]);
      continue;
    }
    for (const threads of platform === 'cgal'
      ? [1]
      : new Set(values.threads.split(',').map(Number))) {
      const { seconds, total, peakMemoryBytes } = await runOn(scan, threads);
      const times = STEPS.map((step) => seconds[step]?.toFixed(2) ?? '');
      printRow([platform, threads, ...times, total.toFixed(2), Math.round(peakMemoryBytes / 1e6)]);
    }
  }
}
if (platforms.includes('node')) measureAlignment();
