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

const isWindows = process.platform === 'win32';
const PROGRAM_ENDINGS = isWindows ? (process.env.PATHEXT ?? '.EXE;.BAT;.CMD').split(';') : [''];

/**
 * The scripts of the npm packages' commands. Node runs them itself, since on Windows the commands
 * are batch files.
 * @type {Partial<Record<string, string>>}
 */
const PACKAGE_SCRIPTS = {
  eslint: 'eslint/bin/eslint.js',
  prettier: 'prettier/bin/prettier.cjs',
  tsc: 'typescript/bin/tsc',
  vite: 'vite/bin/vite.js',
  vitest: 'vitest/vitest.mjs',
};

/** @param {string} program */
export function findProgram(program) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => PROGRAM_ENDINGS.map((ending) => join(folder, program + ending)))
    .find((path) => existsSync(path));
}

/**
 * @param {string} program
 * @param {string[]} words
 * @returns {{ file: string, args: string[], shell?: boolean }}
 */
function commandFor(program, words) {
  const script = PACKAGE_SCRIPTS[program];
  if (script)
    return { file: process.execPath, args: [join(root, 'node_modules', script), ...words] };
  // Node starts a batch file, such as npm or emcmake, only through the shell.
  const found = isWindows ? findProgram(program) : undefined;
  return found && /\.(bat|cmd)$/i.test(found)
    ? { file: [found, ...words].map((word) => `"${word}"`).join(' '), args: [], shell: true }
    : { file: program, args: words };
}

/**
 * Runs a program in the project's root, and ends this process if it fails.
 * @param {string} program
 * @param {string[]} words
 * @param {Record<string, string>} [env]
 */
export function run(program, words, env = {}) {
  const { file, args, shell } = commandFor(program, words);
  // Everything goes to standard error, because `npm pack` owns standard output.
  const { status, error } = spawnSync(file, args, {
    cwd: root,
    env: { ...process.env, ...env },
    shell,
    stdio: ['inherit', 2, 2],
  });
  if (status !== 0) fail(`${program} failed${error ? `: ${error.message}` : '.'}`);
}
