// clang-tidy spends most of its time inside Eigen's headers, once for each file. So the files of a
// folder are linted as one translation unit, which is several times quicker.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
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

/**
 * Two files may each have a private name that clashes with the other's. The files that the
 * compiler blames are then linted apart from the rest.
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
  const folderOf = (file) => (file.startsWith('tests/core/') ? 'tests/core' : dirname(file));
  const groups = [...new Set(files.map(folderOf))].map((folder) =>
    files.filter((file) => folderOf(file) === folder),
  );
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
