// One piece of work as the browser stores it. docs/hosting.md gives the format.
import { nameOf, type Source } from '../../library/input.ts';
import { flagOf, formatOption, OPTION_NAMES, parseSettings } from '../../shared/options.ts';
import type { Picks } from '../../shared/prepare.ts';
import type { ArrayRecord } from '../../shared/stages/records.ts';
import { formatView, parseHash } from '../link/hash.ts';
import { bytesOf, filesOf } from '../state/file-copies.ts';
import { inputFor } from '../state/input.ts';
import type { EarlierEdits, Start } from '../state/open.ts';
import type { Scan, State } from '../state/state.ts';

/** What two tabs must not overwrite of each other. */
export interface Decisions {
  /** Every setting as text, which outlives a change to its type or its default. */
  flags: [flag: string, text: string][];
  removals: Int32Array[];
  laterRemovals: Int32Array[];
  picks: Picks[];
  kept?: ArrayRecord | undefined;
}

export interface Work extends Decisions {
  version: 2;
  id: string;
  name: string;
  kind: Source['kind'];
  /** Tells the same files when they are dropped again. */
  fingerprint: string;
  bytes: number;
  /** How many points the source gave, which the removals count among. */
  points: number | undefined;
  /** As a link spells it. */
  view: string;
  /** Of the last change, in milliseconds since 1970. */
  time: number;
}

export function fingerprintOf(source: Source): string {
  return JSON.stringify(filesOf(source).map((file) => [file.name, file.size, file.lastModified]));
}

function aboutSource(source: Source) {
  const [name, fingerprint, bytes] = [nameOf(source), fingerprintOf(source), bytesOf(source)];
  return { version: 2, name, kind: source.kind, fingerprint, bytes, time: Date.now() } as const;
}

export function workOf(id: string, scan: Scan, state: State): Work {
  const { settings, picks } = state;
  // The deletions are told for the preparation that the settings ask for, which may be under way.
  const { removals, laterRemovals } = inputFor(scan, settings, picks);
  const given = OPTION_NAMES.filter((name) => settings[name] !== undefined);
  return {
    ...aboutSource(scan.input.source),
    id,
    points: scan.info?.input.points,
    flags: given.map((name) => [flagOf(name), formatOption(name, settings[name])]),
    removals,
    laterRemovals,
    picks,
    kept: settings.kept,
    view: formatView(state),
  };
}

export function sameDecisions(a: Decisions, b: Decisions): boolean {
  const same = (x: Int32Array[], y: Int32Array[]) =>
    x.length === y.length && x.every((removal, i) => removal === y[i]);
  return (
    JSON.stringify([a.flags, a.picks]) === JSON.stringify([b.flags, b.picks]) &&
    same(a.removals, b.removals) &&
    same(a.laterRemovals, b.laterRemovals) &&
    a.kept === b.kept
  );
}

export function deletedPoints({ removals, laterRemovals }: Work): number {
  return [...removals, ...laterRemovals].reduce((sum, { length }) => sum + length, 0);
}

/** Whether the user made something by hand that a setting cannot bring back. */
export function isEdited(work: Work): boolean {
  return deletedPoints(work) > 0 || work.picks.length > 0 || !!work.kept;
}

/** How the page takes the work up again. Throws InputError. */
export function resumption(work: Work): [Start, EarlierEdits] {
  const { id, flags, picks, kept, view, removals, laterRemovals, points } = work;
  const texts = new Map(flags);
  const settings = { ...parseSettings((flag) => texts.get(flag)), kept };
  return [
    { ...parseHash(view).start, settings, picks, work: id },
    { removals, laterRemovals, points },
  ];
}

/** Version 1 kept one scan, and beside it this. */
export interface FirstVersion extends Pick<Decisions, 'flags' | 'removals'> {
  picks?: Picks[];
}

export function fromFirstVersion(id: string, source: Source, edits: FirstVersion): Work {
  // It left out what was at its default, and the default for holes was `auto`.
  const flags = [...new Map([['holes', 'auto'], ...edits.flags])];
  const { removals, picks = [] } = edits;
  const view = '';
  return {
    ...aboutSource(source),
    id,
    points: undefined,
    flags,
    removals,
    laterRemovals: [],
    picks,
    view,
  };
}
