// npm runs this when it packs the project or installs it from git, and both need the built product.
// It also runs it on a plain `npm install` in a checkout, which should not wait for a compiler.
import { resolve } from 'node:path';

import { root } from './lib/shell.js';
import { buildProduct } from './lib/targets.js';

const { INIT_CWD = '', npm_command = '' } = process.env;
const installingHere =
  resolve(INIT_CWD) === resolve(root) && ['install', 'ci'].includes(npm_command);
if (!installingHere) buildProduct();
