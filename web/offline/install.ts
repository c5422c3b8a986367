// Registers the service worker, and reloads the page when that has something to give.
import { activity } from '../state/jobs.ts';
import { state, update } from '../state/state.ts';
import { SERVICE_WORKER } from './names.ts';

const NEW_VERSION = 'A new version is ready.';

/** Another tab may ask too, and this one's work must not go with that. */
let updateAskedHere = false;

const reload = () => location.reload();

function offer(text: string, run: () => void): void {
  update({ message: { tone: 'info', text, lasting: true, action: { label: 'Reload', run } } });
}

/** The first visit to a plain host was not isolated, and the next will be. */
function gainThreads(): void {
  // A frame is isolated only if the page around it is, so a reload would not help.
  if (crossOriginIsolated || top !== self) return;
  const { scan, sandbox } = state.peek();
  const comesBack = scan ? scan.input.source.kind !== 'files' : !activity.peek() || !!location.hash;
  if (comesBack && !sandbox) reload();
  else offer('After a reload the app can use every core. Your scan will be offered back.', reload);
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
  register(navigator.serviceWorker).catch((thrown: unknown) =>
    console.warn('No offline cache:', thrown),
  );
}
