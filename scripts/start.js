// `npm start`: installs what is missing, builds what has changed, and serves the app.
import { announce, run } from './lib/shell.js';
import { buildProduct } from './lib/targets.js';

buildProduct();
announce('Serving');
run(process.execPath, ['dist/cli/main.js', 'serve', ...process.argv.slice(2)]);
