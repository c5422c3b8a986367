// `npm test`: installs what is missing, builds, and runs every test.
import { announce, run } from './lib/shell.js';
import { buildProduct, TARGETS } from './lib/targets.js';
import { ensureTools } from './lib/toolchain.js';

ensureTools('native', 'engine', 'browser', 'cad');
// WebKitGTK runs only there.
if (process.platform === 'linux') ensureTools('otherBrowsers');
TARGETS.native();
announce('Testing the core');
run('build/native/core_tests', ['--gtest_brief=1']);

buildProduct();
TARGETS.predicates();
announce('Testing the engine, the command line and the page');
run('vitest', ['run']);
