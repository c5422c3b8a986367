// `npm run sanitize` runs the core's tests, and so every stage, under the address and undefined
// behaviour sanitizers. `npm run sanitize -- 'Cad*'` runs those that match.
import { announce, jobs, run } from './lib/shell.js';
import { ensureTools } from './lib/toolchain.js';

ensureTools('native', 'fuzz');
announce('Compiling the core under the sanitizers');
run('cmake', ['-GNinja', '-Bbuild/sanitize', '-DSANITIZE=ON', '-DCMAKE_CXX_COMPILER=clang++']);
run('ninja', ['-Cbuild/sanitize', `-j${jobs}`, 'core_tests']);
announce('Testing the core');
run('build/sanitize/core_tests', [
  '--gtest_brief=1',
  `--gtest_filter=${process.argv.at(2) ?? '*'}`,
]);
