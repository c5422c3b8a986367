import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

import { announce, fail, findProgram, root, run } from './shell.js';

/**
 * @typedef {object} Need
 * @property {string} name What to ask for on any system.
 * @property {string[]} debian The packages that provide it on Debian.
 * @property {() => boolean} present
 */

const PREFIXES = [
  ...(process.env.CMAKE_PREFIX_PATH?.split(delimiter) ?? []),
  '/usr',
  '/usr/local',
  '/opt/homebrew',
];

/** @type {(name: string, ...debian: string[]) => Need} */
const program = (name, ...debian) => ({ name, debian, present: () => !!findProgram(name) });

/** @type {(name: string, header: string, debian: string) => Need} */
const library = (name, header, debian) => ({
  name,
  debian: [debian],
  present: () => PREFIXES.some((prefix) => existsSync(join(prefix, 'include', header))),
});

/** Debian 12's Emscripten defaults to clang 14, whose `catch` misses exceptions under threads. */
function emscriptenNeedsNewerClang() {
  const compiler = findProgram('em++');
  const config = '/usr/share/emscripten/.emscripten';
  return (
    !!compiler &&
    realpathSync(compiler).startsWith('/usr/') &&
    existsSync(config) &&
    readFileSync(config, 'utf8').includes("LLVM_ADD_VERSION = '14'")
  );
}

/** @returns {Record<string, string>} */
export function emscriptenEnvironment() {
  return emscriptenNeedsNewerClang()
    ? { EM_LLVM_ADD_VERSION: '15', EM_CLANG_ADD_VERSION: '15', NODE_PATH: '/usr/share/nodejs' }
    : {};
}

export function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  return process.env.CHROMIUM ?? names.map(findProgram).find(Boolean);
}

export function findFirefox() {
  return process.env.FIREFOX ?? ['firefox', 'firefox-esr'].map(findProgram).find(Boolean);
}

function hasLibFuzzer() {
  if (!findProgram('clang++')) return false;
  const folder = execFileSync('clang++', ['--print-runtime-dir'], { encoding: 'utf8' }).trim();
  return existsSync(folder) && readdirSync(folder).some((name) => name.includes('fuzzer'));
}

const CORE = [
  program('cmake', 'cmake'),
  program('ninja', 'ninja-build'),
  library('CGAL', 'CGAL/version.h', 'libcgal-dev'),
  library('Boost', 'boost/version.hpp', 'libboost-dev'),
  library('Eigen', 'eigen3/Eigen/Core', 'libeigen3-dev'),
  library('nlohmann/json', 'nlohmann/json.hpp', 'nlohmann-json3-dev'),
  library('fast_float', 'fast_float/fast_float.h', 'libfast-float-dev'),
  library('{fmt}', 'fmt/format.h', 'libfmt-dev'),
  library('stb', 'stb/stb_image.h', 'libstb-dev'),
];

/** @satisfies {Record<string, Need[]>} */
const NEEDS = {
  engine: [
    ...CORE,
    program('em++', 'emscripten'),
    {
      name: 'clang 15',
      debian: ['clang-15', 'lld-15', 'llvm-15'],
      present: () =>
        !emscriptenNeedsNewerClang() || ['clang-15', 'wasm-ld-15', 'llvm-ar-15'].every(findProgram),
    },
  ],
  native: [...CORE, program('c++', 'g++'), library('GoogleTest', 'gtest/gtest.h', 'libgtest-dev')],
  fuzz: [
    ...CORE,
    program('clang++', 'clang'),
    { name: 'libFuzzer', debian: ['libclang-rt-dev'], present: hasLibFuzzer },
  ],
  cad: [program('occt-draw', 'occt-draw', 'libocct-draw-dev')],
  browser: [{ name: 'Chromium', debian: ['chromium'], present: () => !!findChromium() }],
  otherBrowsers: [
    { name: 'Firefox', debian: ['firefox-esr'], present: () => !!findFirefox() },
    program('WebKitWebDriver', 'webkit2gtk-driver'),
    program('Xvfb', 'xvfb'),
  ],
  lint: [program('clang-format', 'clang-format'), program('clang-tidy', 'clang-tidy')],
};

/** @param {string[]} packages */
function installFromDebian(packages) {
  announce(`Installing ${packages.join(', ')}`);
  const asRoot = process.getuid?.() === 0 ? 'env' : 'sudo';
  const apt = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
  run(asRoot, [...apt, 'update']);
  run(asRoot, [...apt, 'install', '--yes', '--no-install-recommends', ...packages]);
}

/**
 * Installs what these purposes need on Debian, and elsewhere lists what is missing.
 * @param {(keyof typeof NEEDS)[]} purposes
 */
export function ensureTools(...purposes) {
  const needs = [...new Set(purposes.flatMap((purpose) => NEEDS[purpose]))];
  const missing = () => needs.filter((need) => !need.present());
  // Twice, because which clang is needed is known only once Emscripten is there.
  for (let round = 0; round < 2 && findProgram('apt-get') && missing().length > 0; round++) {
    installFromDebian(missing().flatMap((need) => need.debian));
  }
  if (missing().length > 0) {
    const list = missing().map((need) => `  ${need.name} (on Debian: ${need.debian.join(' ')})`);
    fail(`Install these, then run this command again:\n${list.join('\n')}`);
  }
}

export function ensureNodePackages() {
  const installed = join(root, 'node_modules/.package-lock.json');
  const wanted = statSync(join(root, 'package-lock.json')).mtimeMs;
  if (existsSync(installed) && statSync(installed).mtimeMs >= wanted) return;
  announce('Installing npm packages');
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--global=false', '--dry-run=false']);
}
