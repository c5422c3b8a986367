// Keeps the page's address and its state in step.
import { computed, effect } from '@preact/signals';

import { Failure } from '../../shared/engine/failure.ts';
import { activity } from '../state/jobs.ts';
import { close, open, openAddress, openSample } from '../state/open.ts';
import { state, update } from '../state/state.ts';
import { formatHash, parseHash } from './hash.ts';

/** Browsers refuse an address that changes many times a second. */
const SETTLE_MS = 200;

function follow(hash: string): void {
  try {
    const { sample, address, packed, start } = parseHash(hash);
    update({ embedded: start.embedded, sandbox: start.sandbox });
    if (packed !== undefined) open({ kind: 'link', packed }, start);
    else if (address !== undefined) openAddress(address, start);
    else if (sample ?? start.tour) openSample(sample ?? 'bracket', start);
    else if (!start.sandbox) close();
  } catch (thrown) {
    update({ message: { tone: 'error', text: Failure.from(thrown).message } });
  }
}

export function bindAddressBar(): void {
  follow(location.hash);
  addEventListener('hashchange', () => follow(location.hash));

  // A link that is still opening, or was refused, stays in the bar, to be reloaded or mended.
  const hash = computed(() => {
    const unsettled = !state.value.scan && (activity.value ?? state.value.message);
    return unsettled ? undefined : formatHash(state.value);
  });
  effect(() => {
    const wanted = hash.value;
    if (wanted === undefined) return;
    const timer = setTimeout(() => history.replaceState(null, '', linkTo(wanted)), SETTLE_MS);
    return () => clearTimeout(timer);
  });
}

/** This page's whole address, with another hash. */
export function linkTo(hash: string): string {
  return location.href.replace(/#.*/, '') + (hash && `#${hash}`);
}
