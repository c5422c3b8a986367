// Files of the built app that both the build and the page name.
export const SERVICE_WORKER = 'service-worker.js';
export const OFFLINE_COPY = 'alphasolid.html';
