// Installs all that the tests, the linters and the fuzzers need, so that they can run side by side.
import { ensureNodePackages, ensureTools } from './lib/toolchain.js';

ensureTools('native', 'engine', 'browser', 'cad', 'lint', 'fuzz');
if (process.platform === 'linux') ensureTools('otherBrowsers');
ensureNodePackages();
