// clang-tidy spends most of its time inside Eigen's headers, once for each file. So the files of a
// stage are linted as one translation unit, which is several times quicker.
import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

import { fail, jobs, root, run } from './shell.js';

const FOLDER = 'build/lint';
const FLAGS = [
  ...[
    '-std=c++20',
    '-Wall',
    '-Wextra',
    '-Wno-missing-field-initializers',
    '-Iwasm',
    '-Itests/core',
  ],
  ...[`-isystem${FOLDER}/include`, '-DCGAL_DISABLE_GMP=1', '-DCGAL_ALWAYS_ROUND_TO_NEAREST'],
];

/**
 * @param {string[]} files
 * @param {number} id
 */
async function tidyTogether(files, id) {
  const unit = join(FOLDER, `unit-${id}.cpp`);
  writeFileSync(join(root, unit), files.map((file) => `#include "${join(root, file)}"\n`).join(''));
  const child = spawn(
    'clang-tidy',
    ['--quiet', '--config-file=.clang-tidy', unit, '--', ...FLAGS],
    { cwd: root },
  );
  /** @type {Promise<number | null>} */
  const exit = new Promise((resolve) => child.on('close', resolve));
  const [out, err] = await Promise.all([text(child.stdout), text(child.stderr)]);
  return { clean: (await exit) === 0, findings: out || err };
}

/** @param {string} file */
const sourceOf = (file) => readFileSync(join(root, file), 'utf8');

/**
 * Two files may each have a private name that clashes with the other's. This keeps apart those
 * that plainly do, since finding out by compiling costs a whole run.
 * @param {string[]} files
 */
function groupsWithoutClashes(files) {
  const declared =
    /^(?:class|struct|using) (\w+)[ :]|^(?:constexpr|const) .*?\b(k\w+) =|^int (main)\(/gm;
  /** @type {{ files: string[], names: Set<string> }[]} */
  const groups = [];
  for (const file of files) {
    const names = [...sourceOf(file).matchAll(declared)].map((match) => match.slice(1).join(''));
    let group = groups.find((other) => !names.some((name) => other.names.has(name)));
    if (!group) groups.push((group = { files: [], names: new Set() }));
    group.files.push(file);
    for (const name of names) group.names.add(name);
  }
  return groups.map((group) => group.files);
}

/**
 * For any other clash: the files that the compiler blames are linted apart from the rest.
 * @param {string[]} files
 * @param {string} findings
 */
function splitAtClash(files, findings) {
  const errors = findings.split('\n').filter((line) => line.endsWith('[clang-diagnostic-error]'));
  if (errors.length === 0 || files.length === 1) return undefined;
  const blamed = files.filter((file) => errors.some((line) => line.startsWith(join(root, file))));
  const apart =
    blamed.length > 0 && blamed.length < files.length ? blamed : files.slice(files.length / 2);
  return [apart, files.filter((file) => !apart.includes(file))];
}

/** @param {string[]} files Sources, from the project's root. Headers are linted through them. */
export async function clangTidy(files) {
  run('cmake', ['-GNinja', `-B${FOLDER}`, '--log-level=WARNING']);
  /** @param {string} file */
  const folderOf = (file) => file.split('/', 2).join('/');
  /** @param {string[]} group */
  const usesCgal = (group) => group.some((file) => sourceOf(file).includes('#include <CGAL/'));
  // CGAL is slowest, and the last group is taken first.
  const groups = [...new Set(files.map(folderOf))]
    .flatMap((folder) => groupsWithoutClashes(files.filter((file) => folderOf(file) === folder)))
    .sort((a, b) => Number(usesCgal(a)) - Number(usesCgal(b)));
  let failed = 0;
  /** @param {number} id */
  const work = async (id) => {
    for (let group = groups.pop(); group; group = groups.pop()) {
      const { clean, findings } = await tidyTogether(group, id);
      const parts = clean ? [] : splitAtClash(group, findings);
      if (parts) groups.push(...parts);
      else {
        failed++;
        console.error(findings);
      }
    }
  };
  await Promise.all(Array.from({ length: jobs }, (_, id) => work(id)));
  if (failed > 0) fail('clang-tidy failed.');
}
