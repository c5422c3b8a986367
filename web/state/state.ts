// The page's one state. The link, the panels and the picture are functions of it.
import { signal } from '@preact/signals';

import type { TablePreview } from '../../shared/io/open.ts';
import { DEFAULT_SETTINGS, type Method, type Settings, type Stage } from '../../shared/options.ts';
import type { Picks, Preparation, Prepared } from '../../shared/prepare.ts';
import type { Vector } from '../../shared/stages.ts';
import type { SampleName } from '../samples.ts';
import type { Tour } from '../tour/steps.ts';
import type { CleanResult, Opened, StageResult } from '../worker/service.ts';
import type { MeshGeometry, PointsView } from '../worker/views.ts';
import { type Display, INITIAL_VIEW, type ViewState } from './view.ts';

export type Source =
  | { kind: 'sample'; name: SampleName }
  | { kind: 'files'; files: File[]; address?: string }
  | { kind: 'link'; packed: string };

/** All that a new worker needs to hold the same scan again. */
export interface Input {
  source: Source;
  columns: string | undefined;
  /** Each holds indices into the points that those before it left. */
  removals: Int32Array[];
  /** These follow the removals, in this order. */
  preparation: Preparation;
  laterRemovals: Int32Array[];
  scale: number;
}

export interface Scan extends Opened {
  input: Input;
  /** Missing for a model, which has none. */
  points: PointsView | undefined;
  prepared: Prepared | undefined;
}

/** A view that is being placed by hand. */
export interface Pairing {
  view: number;
  /** In the view frame: on that view, and on those that are placed. */
  picks: Vector[][];
}

export type Results = { [Name in Stage]?: StageResult<Name> } & { cleaning?: CleanResult };

export type ViewStage = 'points' | Stage;

export interface Message {
  tone: 'error' | 'info';
  text: string;
  /** Whether it is about the app, and so outlasts the scan. */
  lasting?: boolean;
  action?: { label: string; run: () => void };
  /** A table that was refused, and how to try it again with other roles. */
  columns?: { table: TablePreview; assign: (columns: string) => void };
}

export interface State extends ViewState {
  scan: Scan | undefined;
  settings: Settings;
  /** Each stays, with the settings that it was made for, until the next is ready. */
  results: Results;
  /** A rough solid of a large scan, or a surface that is still improving. */
  preview: MeshGeometry | undefined;
  comparing: boolean;
  /** Each method's surface, or why there is none. */
  comparison: Partial<Record<Method, StageResult<'surface'> | string>>;
  /** The stage asked for. Until it is ready, the last one before it is shown. */
  stage: ViewStage;
  selection: Int32Array | undefined;
  pairing: Pairing | undefined;
  picks: Picks[];
  /** What the result is moved by when it is saved on its own axes. */
  motion: number[] | undefined;
  tour: Tour | undefined;
  sandbox: boolean;
  embedded: boolean;
  message: Message | undefined;
}

export const INITIAL_STATE: State = {
  ...INITIAL_VIEW,
  scan: undefined,
  settings: DEFAULT_SETTINGS,
  results: {},
  preview: undefined,
  comparing: false,
  comparison: {},
  stage: 'surface',
  selection: undefined,
  pairing: undefined,
  picks: [],
  motion: undefined,
  tour: undefined,
  sandbox: false,
  embedded: false,
  message: undefined,
};

export const state = signal(INITIAL_STATE);

export function update(change: Partial<State>): void {
  state.value = { ...state.peek(), ...change };
}

export function updateDisplay(change: Partial<Display>): void {
  update({ display: { ...state.peek().display, ...change } });
}
