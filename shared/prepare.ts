// What is done to a scan before the stages. The other end is wasm/api/prepare.cpp.
import type { Engine, Listeners } from './engine/engine.ts';
import type { OptionName, Settings, Unit } from './options.ts';
import type { Vector } from './stages.ts';
import { type Finding, formatMeasure } from './verdict.ts';
import { counted, formatCount } from './wording.ts';

/** Three points of a view as it was read, and the same three on the views that are placed. */
export interface Picks {
  view: number;
  own: Vector[];
  placed: Vector[];
}

export interface Preparation extends Pick<Settings, 'align' | 'table'> {
  picks?: Picks[];
}

/** These change the points before any stage gets them. */
export const PREPARATION_OPTIONS: OptionName[] = ['align', 'table', 'scale'];

export const AS_READ: Preparation = { align: false, table: 'keep', picks: [] };

const WHY_LEFT_OUT = {
  unmatched: 'it fits the other views nowhere',
  sliding: 'what it shares with the other views could slide, as a flat face does',
  ambiguous: 'it fits the other views in several places',
};

export interface ViewFigures {
  name: string;
  placing: 'fixed' | 'inPlace' | 'matched' | 'picked' | keyof typeof WHY_LEFT_OUT;
  /** From its own coordinates to the scan's, row by row. A view that is left out was not moved. */
  pose: number[];
  /** The share of it that other views saw too, and the root mean square of its distances to them. */
  overlap: number;
  residual?: number;
}

export interface Prepared {
  /** Empty unless they were aligned. */
  views: ViewFigures[];
  /** Some points of each view that was left out, as offsets from a centre. */
  leftOut: { view: number; centre: Vector; offsets: Float32Array }[];
  /** That were found, and removed if that was asked. */
  tables: number;
  tablePoints: number;
  /** That were added where the object stood. */
  basePoints: number;
  /** Towards the table that was removed. */
  down?: Vector;
  outOfRegister: boolean;
  /** For each point, its index before, or -1 if it is new. Empty if nothing was asked for. */
  sources: Int32Array;
}

export function preparationOf({ align, table }: Settings, picks: Picks[] = []): Preparation {
  return { align, table, picks: align ? picks : [] };
}

export function samePreparation(a: Preparation, b: Preparation): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export function changesScan({ align, table }: Preparation): boolean {
  return align || table === 'remove';
}

/** What is not asked for is only looked for. Throws Failure. */
export function prepareScan(engine: Engine, asked: Preparation, listeners?: Listeners): Prepared {
  return engine.call('prepareScan', asked, listeners);
}

function tableAdvice(
  { table }: Preparation,
  { tables, tablePoints, basePoints }: Prepared,
): Finding[] {
  if (table === 'keep') {
    const text = 'The scan seems to stand on a table or the ground.';
    return tables > 0 ? [{ tone: 'warning', text, remedy: { kind: 'table' } }] : [];
  }
  if (tables === 0) return [{ tone: 'note', text: 'No table was found, so nothing was removed.' }];
  const removed = `Removed ${counted(tablePoints, 'point')} of the table${tables > 1 ? ` in ${tables} views` : ''}.`;
  const closed = ` The base was not scanned: ${formatCount(basePoints)} points on the table close it.`;
  return [{ tone: 'note', text: removed + (basePoints > 0 ? closed : '') }];
}

function viewAdvice(
  { views, outOfRegister }: Prepared,
  scale: number,
  unit: Unit | undefined,
): Finding[] {
  if (outOfRegister) {
    const text = 'The views are out of register: their surfaces cross, or lie far apart.';
    return [{ tone: 'warning', text, remedy: { kind: 'align' } }];
  }
  if (views.length === 1)
    return [{ tone: 'note', text: 'There is one view, so nothing to align.' }];
  const reasons: Partial<Record<string, string>> = WHY_LEFT_OUT;
  const leftOut = views.flatMap(({ name, placing }, view): Finding[] => {
    const why = reasons[placing];
    return why
      ? [{ tone: 'warning', text: `${name} was left out: ${why}.`, remedy: { kind: 'pick', view } }]
      : [];
  });
  const placed = views.length - leftOut.length;
  if (placed < 2) return leftOut;
  const worst = scale * Math.max(...views.map(({ residual = 0 }) => residual));
  const agreement =
    worst > 0 ? `, and agree to ${formatMeasure(worst, unit)} where they overlap` : '';
  return [{ tone: 'good', text: `${placed} views are in register${agreement}.` }, ...leftOut];
}

export function preparationAdvice(
  settings: Preparation & Pick<Settings, 'scale' | 'unit'>,
  prepared: Prepared,
): Finding[] {
  return [
    ...tableAdvice(settings, prepared),
    ...viewAdvice(prepared, settings.scale, settings.unit),
  ];
}

/** With their lengths as they are once the scan has been scaled. */
export function scaledViews({ views }: Prepared, scale: number): ViewFigures[] {
  return views.map((view) => ({
    ...view,
    pose: view.pose.map((x, i) => (i % 4 === 3 && i < 12 ? scale * x : x)),
    residual: view.residual && scale * view.residual,
  }));
}
