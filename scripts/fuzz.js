// `npm run fuzz` gives each reader a short seeded run; `npm run fuzz -- 60` gives each a minute.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

import { announce, fail, jobs, root, run } from './lib/shell.js';
import { ensureTools } from './lib/toolchain.js';

const READERS = [
  ...'ply pcd las e57 ptx obj off text-stl binary-stl table model any'.split(' '),
  ...'gltf 3mf vtk vtk-xml npy npz splat sweep text-colmap binary-colmap crs'.split(' '),
];
const SHORT_RUN = ['-seed=1', '-runs=5000'];
const LIMITS = ['-max_len=4096', '-timeout=10', '-malloc_limit_mb=64'];

const seconds = process.argv.at(2);
if (seconds && !/^[1-9]\d*$/.test(seconds)) fail('Give the seconds for each reader, such as 60.');

ensureTools('fuzz');
announce('Compiling the readers under the sanitizers');
run('cmake', ['-GNinja', '-Bbuild/fuzz', '-DFUZZ=ON', '-DCMAKE_CXX_COMPILER=clang++']);
run('ninja', ['-Cbuild/fuzz', `-j${jobs}`, 'fuzz_readers']);

for (const reader of READERS) {
  announce(`Fuzzing: ${reader}`);
  const corpus = join(root, 'build/fuzz/corpus', reader);
  mkdirSync(corpus, { recursive: true });
  run(join(root, 'build/fuzz/fuzz_readers'), [
    `--reader=${reader}`,
    corpus,
    `-artifact_prefix=${corpus}-`,
    '-verbosity=0',
    '-print_funcs=0',
    ...LIMITS,
    ...(seconds ? [`-max_total_time=${seconds}`] : SHORT_RUN),
  ]);
}
