// Keeps the scan and its settings in the browser, so that a reload can offer them back.
import { computed, effect, signal } from '@preact/signals';
import { del, get, set } from 'idb-keyval';

import { formatSettings, parseSettings } from '../../shared/options.ts';
import type { Picks } from '../../shared/prepare.ts';
import { removalsBefore } from './input.ts';
import { open } from './open.ts';
import { type Input, type Source, state } from './state.ts';

const SOURCE = 'alphasolid source';
const EDITS = 'alphasolid edits';
/** Storing a larger scan would take longer than dropping it again. */
const MOST_BYTES = 300e6;

/** Settings are kept as text, which outlives a change to their types. */
interface Edits {
  flags: [string, string][];
  removals: Input['removals'];
  picks?: Picks[];
}

export const lastWork = signal<(Edits & { source: Source }) | undefined>(undefined);

/** Storage may be full or forbidden. The offer is then simply not made. */
const ignore = () => undefined;

/** A dropped File only points at the disk, and a Blob made from it is stored as a copy. */
async function copyOf(files: File[]): Promise<File[]> {
  return Promise.all(
    files.map(async (file) => new File([await new Response(file.stream()).blob()], file.name)),
  );
}

async function storeSource(source: Source & { kind: 'files' }): Promise<void> {
  await del(SOURCE);
  const bytes = source.files.reduce((sum, file) => sum + file.size, 0);
  if (bytes <= MOST_BYTES) await set(SOURCE, { ...source, files: await copyOf(source.files) });
}

async function recall(): Promise<void> {
  const [source, edits] = await Promise.all([get<Source>(SOURCE), get<Edits>(EDITS)]);
  lastWork.value = source && edits && { source, ...edits };
}

/** Only dropped files are kept: anything else comes back from the page's address. */
export function rememberWork(): void {
  let writing = recall().catch(ignore);
  const write = (step: () => Promise<void>) => (writing = writing.then(step).catch(ignore));
  const input = computed(() => state.value.scan?.input);
  const source = computed(() => input.value?.source);
  const settings = computed(() => state.value.settings);
  effect(() => {
    const opened = source.value;
    if (opened?.kind === 'files' && !opened.address) void write(() => storeSource(opened));
    if (!opened) void write(recall);
  });
  effect(() => {
    if (input.value?.source.kind !== 'files' || input.value.source.address) return;
    const { scan, picks } = state.peek();
    const edits: Edits = {
      flags: [...new Map(formatSettings(settings.value)).set('holes', settings.value.holes)],
      removals: scan ? removalsBefore(scan) : [],
      picks,
    };
    void write(() => set(EDITS, edits));
  });
}

export function resumeWork(): void {
  if (!lastWork.value) return;
  const { source, flags, removals, picks = [] } = lastWork.value;
  // Work that names no rule for holes was stored when the default was `auto`.
  const texts = new Map([['holes', 'auto'], ...flags]);
  open(source, { settings: parseSettings((flag) => texts.get(flag)), picks }, removals);
}

export function forgetWork(): void {
  lastWork.value = undefined;
  void Promise.all([del(SOURCE), del(EDITS)]).catch(ignore);
}
