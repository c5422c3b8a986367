// The page's one state. The link, the panels and the picture are functions of it.
import { signal } from '@preact/signals';

import type { Scan as LoadedScan } from '../../library/pipeline.ts';
import type { TablePreview } from '../../shared/io/open.ts';
import type { Length, Unit } from '../../shared/lengths.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../shared/options.ts';
import type { Picks } from '../../shared/prepare.ts';
import type { Comparison } from '../../shared/reference.ts';
import type { Vector } from '../../shared/stages.ts';
import { DEFAULT_STAGE, type Method, type Stage } from '../../shared/stages/table.ts';
import type { PointsView, Preview } from '../../shared/stages/views.ts';
import type { Lesson, StepName } from '../worker/lessons.ts';
import type { CleanResult, StageResult } from '../worker/service.ts';
import { type Display, INITIAL_VIEW, type Up, type ViewState } from './view.ts';

export interface Scan extends LoadedScan {
  /** Missing for a model, which has none. */
  readonly points: PointsView | undefined;
  /** As it is first shown. */
  readonly up: Up;
}

export interface Tour {
  step: StepName;
  /** The place of the step's slider. */
  value?: number;
  /** That was clicked, in the step about one patch. */
  patch?: number;
  /** What is drawn. It stays while the next value is worked out. */
  lesson?: Lesson;
}

/** A view that is being placed by hand. */
export interface Pairing {
  view: number;
  /** In the view frame: on that view, and on those that are placed. */
  picks: Vector[][];
}

/** All of one scan and one set of settings. */
export type Results = Readonly<
  { [Name in Stage]?: StageResult<Name> } & { cleaning?: CleanResult }
>;

export type ViewStage = 'points' | Stage;

export interface Action {
  label: string;
  run: () => void;
}

export interface Message {
  tone: 'error' | 'info';
  text: string;
  /** Whether it is about the app, and so outlasts the scan. */
  lasting?: boolean;
  action?: Action;
}

/** A text table, and how to read it again with other roles for its columns. */
export interface ColumnChoice {
  table: TablePreview;
  assign: (columns: string) => void;
}

/** A mesh that the scan should match. */
export interface Reference {
  files: File[];
  align: boolean;
  /** Missing, to go by the fit's. */
  tolerance: Length | undefined;
  comparison: Comparison;
  /** What that was made from. */
  basis: { scan: Scan; clean: boolean; unit: Unit | undefined };
}

export interface State extends ViewState {
  /** Names the piece of work that the scan belongs to, in the browser's history and its storage. */
  work: string | undefined;
  scan: Scan | undefined;
  /** What is asked for. Each result has the settings that it was made with. */
  settings: Settings;
  /** They are replaced together, once the successor of the one on the screen is ready. */
  results: Results;
  /** A rough solid of a large scan, or a surface that is still improving. */
  preview: Preview | undefined;
  comparing: boolean;
  /** Each method's surface under the present settings, or why there is none. */
  comparison: Partial<Record<Method, StageResult<'surface'> | string>>;
  /** The stage asked for. Until it is ready, the last one before it is shown. */
  stage: ViewStage;
  selection: Int32Array | undefined;
  pairing: Pairing | undefined;
  picks: Picks[];
  /** What the result is moved by when it is saved on its own axes. */
  motion: number[] | undefined;
  reference: Reference | undefined;
  tour: Tour | undefined;
  sandbox: boolean;
  embedded: boolean;
  message: Message | undefined;
  /** Set while the columns picker is open. */
  columns: ColumnChoice | undefined;
}

export const INITIAL_STATE: State = {
  ...INITIAL_VIEW,
  work: undefined,
  scan: undefined,
  settings: DEFAULT_SETTINGS,
  results: {},
  preview: undefined,
  comparing: false,
  comparison: {},
  stage: DEFAULT_STAGE,
  selection: undefined,
  pairing: undefined,
  picks: [],
  motion: undefined,
  reference: undefined,
  tour: undefined,
  sandbox: false,
  embedded: false,
  message: undefined,
  columns: undefined,
};

export const state = signal(INITIAL_STATE);

export function update(change: Partial<State>): void {
  state.value = { ...state.peek(), ...change };
}

export function updateDisplay(change: Partial<Display>): void {
  update({ display: { ...state.peek().display, ...change } });
}
