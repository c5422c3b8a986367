import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** How many compilers or linters run at once. Set JOBS to leave room for other work. */
export const jobs = Number(process.env.JOBS ?? availableParallelism());

/** @param {string} step */
export function announce(step) {
  console.error(`\n== ${step}`);
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/** @param {string} program */
export function findProgram(program) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find((path) => existsSync(path));
}

/**
 * Runs a program in the project's root, and ends this process if it fails.
 * @param {string} program
 * @param {string[]} words
 * @param {Record<string, string>} [env]
 */
export function run(program, words, env = {}) {
  const PATH = [join(root, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  // Everything goes to standard error, because `npm pack` owns standard output.
  const { status, error } = spawnSync(program, words, {
    cwd: root,
    env: { ...process.env, PATH, ...env },
    stdio: ['inherit', 2, 2],
  });
  if (status !== 0) fail(`${program} failed${error ? `: ${error.message}` : '.'}`);
}
