// The entry of the page's worker.
import { serveInBrowser } from '../../library/browser/serve.ts';
import { PageService } from './service.ts';

serveInBrowser(PageService);
