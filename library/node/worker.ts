// The entry of Node's worker thread.
import { parentPort } from 'node:worker_threads';

import { serve } from '../worker/serve.ts';
import { Service } from '../worker/service.ts';
import { diskSource } from './disk.ts';
import { startEngine } from './engine.ts';

parentPort?.on(
  'message',
  serve({
    startEngine,
    createService: (engine, listeners) => new Service(engine, listeners, diskSource),
    post: (response, transfer) => parentPort?.postMessage(response, transfer),
  }),
);
