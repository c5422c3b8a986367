// Serves the app from a cache, and adds the headers that a plain static host cannot.
import { ISOLATION_HEADERS } from '../../shared/isolation.ts';

/** Filled in by scripts/vite/service-worker.js. */
declare const APP_FILES: string[];
declare const APP_VERSION: string;

// TypeScript's library for service workers clashes with that of the page, so here is what is used.
interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = self.registration;
/** Copies of the app under other paths of the same host have caches of their own. */
const CACHE_PREFIX = `alphasolid ${scope} `;
const CACHE = CACHE_PREFIX + APP_VERSION;
const ADDRESSES = APP_FILES.map((file) => scope + file);

async function fillCache(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll(ADDRESSES.map((address) => new Request(address, { cache: 'no-cache' })));
}

async function takeOver(): Promise<void> {
  const old = (await caches.keys()).filter(
    (name) => name.startsWith(CACHE_PREFIX) && name !== CACHE,
  );
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function isolated(address: string): Promise<Response> {
  const response =
    (await caches.match(address, { cacheName: CACHE, ignoreVary: true })) ?? (await fetch(address));
  const headers = new Headers(response.headers);
  for (const [name, value] of ISOLATION_HEADERS) headers.set(name, value);
  return new Response(response.body, { status: response.status, headers });
}

self.addEventListener('install', (event) => event.waitUntil(fillCache()));
self.addEventListener('activate', (event) => event.waitUntil(takeOver()));
// A new version waits until the page asks, so that no open page is served files of two versions.
self.addEventListener('message', (event) => event.waitUntil(self.skipWaiting()));
self.addEventListener('fetch', (event) => {
  const address = event.request.url.replace(/[?#].*/, '').replace(/\/$/, '/index.html');
  if (ADDRESSES.includes(address)) event.respondWith(isolated(address));
});
