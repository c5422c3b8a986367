import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';

import sirv from 'sirv';

import { InputError } from '../shared/engine/failure.ts';
import { ISOLATION_HEADERS } from '../shared/isolation.ts';

const USUAL_PORT = 4173;

/** Without a `port`, takes the usual one, or any that is free. Serves this machine only. */
export async function serve(port: number | undefined): Promise<void> {
  const folder = fileURLToPath(import.meta.resolve('#app'));
  if (!existsSync(folder)) throw new InputError('The app has not been built. Run "npm run build".');
  const files = sirv(folder, { dev: true, etag: true });
  const server = createServer((request, response) => {
    response.setHeaders(new Map(ISOLATION_HEADERS));
    // No file of the app is fetched in parts, and sirv throws on a range that makes no sense.
    delete request.headers.range;
    try {
      files(request, response);
    } catch {
      response.writeHead(400).end();
    }
  });
  const listen = (on: number) => once(server.listen(on, '127.0.0.1'), 'listening');
  try {
    await (port === undefined ? listen(USUAL_PORT).catch(() => listen(0)) : listen(port));
  } catch (thrown) {
    throw new InputError(`Cannot serve: ${(thrown as Error).message}. Choose another --port.`);
  }
  const address = `http://localhost:${(server.address() as AddressInfo).port}/`;
  console.log(`Alphasolid is at ${address}\nPress Ctrl+C to stop.`);
}
