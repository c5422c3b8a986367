// Serves the app from a cache, and adds the headers that a plain static host cannot.
import { ISOLATION_HEADERS } from '../../shared/isolation.ts';

/** Filled in by scripts/vite/service-worker.js. */
declare const APP_FILES: string[];
declare const APP_VERSION: string;

// TypeScript's library for service workers clashes with that of the page, so here is what is used.
interface WorkerEvent {
  request: Request;
  clientId: string;
  resultingClientId: string;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: ServiceWorkerRegistration;
  clients: {
    claim(): Promise<void>;
    matchAll(options: {
      type: 'all' | 'window';
      includeUncontrolled: true;
    }): Promise<{ id: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = self.registration;
/** Copies of the app under other paths of the same host have caches of their own. */
const CACHE_PREFIX = `alphasolid ${scope} `;
const CACHE = CACHE_PREFIX + APP_VERSION;
const ADDRESSES = APP_FILES.map((file) => scope + file);
/** A port of this machine serves one project today and another tomorrow. */
const IS_LOCAL = ['localhost', '127.0.0.1', '[::1]'].includes(new URL(scope).hostname);

let retired = false;

async function fillCache(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll(ADDRESSES.map((address) => new Request(address, { cache: 'no-cache' })));
}

async function olderCaches(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
}

// A page or a worker that started on an older version keeps to its files. That is noted in its
// cache, since the browser may end this worker at any time.
const markOf = (client: string) => `${scope}client/${client}`;

async function tie(client: string, cacheName: string): Promise<void> {
  await (await caches.open(cacheName)).put(markOf(client), new Response());
}

async function cacheOf(client: string): Promise<string> {
  for (const cacheName of await olderCaches())
    if (await caches.match(markOf(client), { cacheName })) return cacheName;
  return CACHE;
}

async function deleteUnusedCaches(): Promise<void> {
  const older = await olderCaches();
  if (older.length === 0) return;
  const pages = await self.clients.matchAll({ type: 'window', includeUncontrolled: true });
  const used = await Promise.all(pages.map(({ id }) => cacheOf(id)));
  // A newer version's cache is being filled while this one is still in charge.
  const { installing, waiting } = self.registration;
  if (installing ?? waiting) return;
  await Promise.all(
    older.filter((name) => !used.includes(name)).map((name) => caches.delete(name)),
  );
}

async function takeOver(): Promise<void> {
  const last = (await olderCaches()).at(-1);
  for (const { id } of await self.clients.matchAll({ type: 'all', includeUncontrolled: true }))
    if (last && (await cacheOf(id)) === CACHE) await tie(id, last);
  await self.clients.claim();
}

/** The page that a server other than this app's has at the address. With none, the app goes on. */
async function foreignPage(request: Request): Promise<Response | undefined> {
  const response = await fetch(request).catch(() => undefined);
  if (
    !response ||
    (await response.clone().text()).includes('name="application-name" content="Alphasolid"')
  )
    return undefined;
  retired = true;
  await Promise.all([CACHE, ...(await olderCaches())].map((name) => caches.delete(name)));
  await self.registration.unregister();
  return response;
}

async function answer(event: WorkerEvent, address: string): Promise<Response> {
  const isPage = event.request.mode === 'navigate';
  const foreign =
    isPage && IS_LOCAL && address.endsWith('/index.html') && (await foreignPage(event.request));
  if (foreign) return foreign;
  const cacheName = isPage ? CACHE : await cacheOf(event.clientId);
  if (cacheName !== CACHE && event.resultingClientId) await tie(event.resultingClientId, cacheName);
  const response =
    (await caches.match(address, { cacheName, ignoreVary: true })) ?? (await fetch(address));
  const headers = new Headers(response.headers);
  for (const [name, value] of ISOLATION_HEADERS) headers.set(name, value);
  return new Response(response.body, { status: response.status, headers });
}

self.addEventListener('install', (event) => event.waitUntil(fillCache()));
self.addEventListener('activate', (event) => event.waitUntil(takeOver()));
// A new version waits until a page asks for it.
self.addEventListener('message', (event) => event.waitUntil(self.skipWaiting()));
self.addEventListener('fetch', (event) => {
  const address = event.request.url.replace(/[?#].*/, '').replace(/\/$/, '/index.html');
  if (retired || !(ADDRESSES.includes(address) || address.startsWith(`${scope}assets/`))) return;
  event.respondWith(answer(event, address));
  event.waitUntil(deleteUnusedCaches());
});
