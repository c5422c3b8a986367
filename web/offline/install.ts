// Registers the service worker, and reloads the page when that has something to give.
import { update } from '../state/state.ts';
import { reload } from '../work/history.ts';
import { SERVICE_WORKER } from './names.ts';

const NEW_VERSION = 'A new version is ready.';

/** Another tab may ask too, and this one's work must not go with that. */
let updateAskedHere = false;

/** Whether the user has begun anything. A reload would close an open file picker, for one. */
let isTouched = false;

function offer(text: string, run: () => void): void {
  update({ message: { tone: 'info', text, lasting: true, action: { label: 'Reload', run } } });
}

/** The first visit to a plain host was not isolated, and the next will be. */
function gainThreads(): void {
  // A frame is isolated only if the page around it is, so a reload would not help.
  if (crossOriginIsolated || top !== self) return;
  if (isTouched) offer('After a reload the app can use every core. Your work is kept.', reload);
  else reload();
}

function offerUpdate({ waiting, active }: ServiceWorkerRegistration): void {
  if (!waiting || !active) return;
  offer(NEW_VERSION, () => {
    updateAskedHere = true;
    waiting.postMessage('take over');
  });
}

async function register(workers: ServiceWorkerContainer): Promise<void> {
  let controlled = !!workers.controller;
  workers.addEventListener('controllerchange', () => {
    if (!controlled) gainThreads();
    else if (updateAskedHere) reload();
    else offer(NEW_VERSION, reload);
    controlled = true;
  });
  const registration = await workers.register(SERVICE_WORKER);
  const watch = () =>
    registration.installing?.addEventListener('statechange', () => offerUpdate(registration));
  registration.addEventListener('updatefound', watch);
  watch();
  offerUpdate(registration);
}

/** Where it is not allowed, as on plain http, the app works online and says that it has one thread. */
export function install(): void {
  if (import.meta.env.MODE === 'single' || !('serviceWorker' in navigator)) return;
  for (const type of ['pointerdown', 'keydown', 'click', 'dragover', 'drop'])
    addEventListener(type, () => (isTouched = true), { capture: true, once: true });
  addEventListener('load', () => {
    register(navigator.serviceWorker).catch((thrown: unknown) =>
      console.warn('No offline cache:', thrown),
    );
  });
}
