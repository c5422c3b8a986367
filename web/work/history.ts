// Keeps the page, its address and the stored work in step. The start screen, the sandbox and each
// piece of work have an entry in the browser's history, so Back returns to what was replaced.
import { Failure } from '../../shared/engine/failure.ts';
import { linkTo } from '../link/address-bar.ts';
import { formatHash, type Link, parseHash } from '../link/hash.ts';
import { cancelOpening, isOpening } from '../state/jobs.ts';
import { close, newWorkName, open, openAddress, openSample } from '../state/open.ts';
import { type State, state, update } from '../state/state.ts';
import { listRecentWorks, recall, remember, resume, whenStored } from './shelf.ts';

/** Browsers refuse an address that changes many times a second. */
const SETTLE_MS = 200;

const [START, SANDBOX] = ['start', 'sandbox'];

interface Entry {
  /** The name of a piece of work, or one of the two above. */
  place: string;
  /** A tour that took the place of a model, which its end returns to. */
  isDetour?: boolean;
}

/** The work that this tab had before it was reloaded. */
export const reloadedWork = (history.state as Entry | null)?.place;

/** The state that is still to be recorded, and when. */
let pending: { state: State; timer: ReturnType<typeof setTimeout> } | undefined;
let lastVisit = 0;

const placeOf = ({ sandbox, work }: State) => (sandbox ? SANDBOX : (work ?? START));
const currentEntry = () => history.state as Entry | null;

function stamp(place: string): void {
  history.replaceState({ ...currentEntry(), place } satisfies Entry, '');
}

function openLink({ sample, address, packed, name, start: view }: Link, work: string): void {
  const start = { ...view, work };
  if (packed !== undefined) open({ kind: 'link', packed, name }, start);
  else if (address !== undefined) openAddress(address, start);
  else openSample(sample ?? 'bracket', start);
}

async function visitEntry(isReload: boolean): Promise<void> {
  const visit = ++lastVisit;
  cancelOpening();
  const link = parseHash(location.hash);
  const { sandbox, embedded, tour } = link.start;
  const hasSource = (link.packed ?? link.address ?? link.sample ?? tour) !== undefined;
  if (sandbox) {
    stamp(SANDBOX);
    update({ sandbox, embedded });
    if (hasSource && !state.peek().scan) openLink(link, newWorkName());
    return;
  }
  const place = currentEntry()?.place ?? (hasSource ? newWorkName() : START);
  const isNew = !currentEntry() || place === START || embedded;
  stamp(place);
  if (embedded !== state.peek().embedded) update({ embedded });
  if (place === state.peek().work) return update({ sandbox });

  const found = isNew ? {} : await recall(place);
  if (visit !== lastVisit) return;
  // Dropped files are only offered back after a reload, which may have been the way out of them.
  if (found.work && (hasSource || !isReload)) return resume(found);
  if (hasSource) return openLink(link, place);
  if (!found.work) stamp(START);
  if (!isReload) close();
}

export function showFailure(thrown: unknown): void {
  update({ message: { tone: 'error', text: Failure.from(thrown).message } });
}

/** Opens what the address and the history's entry name. */
export function followAddress(isReload = false): void {
  visitEntry(isReload).catch(showFailure);
}

function rename(from: string, to: string): void {
  if (currentEntry()?.place === from) stamp(to);
  if (state.peek().work === from) update({ work: to });
}

function recordPending(): void {
  if (!pending) return;
  const { state: now, timer } = pending;
  clearTimeout(timer);
  pending = undefined;
  const { work, scan, embedded } = now;
  if (work && scan && !embedded) remember(work, scan, now, (fork) => rename(work, fork));
  // A link that is still opening, or was refused, stays in the bar, to be reloaded or mended.
  const isSettled = !!scan || now.sandbox || !(isOpening.peek() || now.message);
  if (isSettled && currentEntry()?.place === placeOf(now))
    history.replaceState(currentEntry(), '', linkTo(formatHash(now)));
}

function enter(now: State, before: State): void {
  const entry: Entry = { place: placeOf(now), isDetour: !!now.tour && !!before.scan?.model };
  if (entry.place === currentEntry()?.place) return;
  // A frame's entries would take over the Back button of the page around it.
  if (now.embedded) history.replaceState(entry, '', linkTo(formatHash(now)));
  else history.pushState(entry, '', linkTo(formatHash(now)));
}

function onChange(now: State, before: State): void {
  const hasMoved = placeOf(now) !== placeOf(before);
  if (hasMoved) {
    recordPending();
    enter(now, before);
    if (!now.scan) listRecentWorks();
  } else if (before.tour && !now.tour && !now.comparing && currentEntry()?.isDetour) {
    history.back();
  }
  const isDecision = now.scan !== before.scan || now.settings !== before.settings;
  if (!hasMoved && !isDecision && formatHash(now) === formatHash(before)) return;
  clearTimeout(pending?.timer);
  pending = { state: now, timer: setTimeout(recordPending, SETTLE_MS) };
  if (isDecision) recordPending();
}

/** Reloads the page, once its work is stored. */
export function reload(): void {
  recordPending();
  void whenStored().then(() => location.reload());
}

export function bindHistory(): void {
  listRecentWorks();
  followAddress(true);
  addEventListener('popstate', () => followAddress());
  addEventListener('pagehide', recordPending);
  let last = state.peek();
  state.subscribe((now) => {
    const before = last;
    last = now;
    onChange(now, before);
  });
}
