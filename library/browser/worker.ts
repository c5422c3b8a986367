// The entry of the library's worker in a browser.
import { Service } from '../worker/service.ts';
import { serveInBrowser } from './serve.ts';

serveInBrowser(Service);
