// What the page does to mend a finding.
import type { Length } from '../../shared/lengths.ts';
import { methods } from '../../shared/options.ts';
import { formatMeasure, type Remedy } from '../../shared/verdict.ts';
import { judgedResult, unitOf } from './derived.ts';
import { pickFiles } from './file-picker.ts';
import { addFiles } from './open.ts';
import { startPairing } from './prepare.ts';
import { changeSettings, finish } from './reconstruct.ts';
import { offerFlatBase } from './section.ts';
import type { Action, State } from './state.ts';

/** Rounded up to two digits, so that it reads well and still covers what it has to. */
function toleranceAction(now: State, verb: string, least: number): Action {
  const step = 10 ** (Math.floor(Math.log10(least)) - 1);
  const amount = Number((Math.ceil(least / step) * step).toPrecision(2));
  const tolerance: Length = { amount, relative: false };
  const label = `${verb} ${formatMeasure(amount, unitOf(now))}`;
  return { label, run: () => changeSettings({ tolerance }) };
}

/** A surface has other methods, and the other stages only other tolerances. */
function otherFit(now: State): Action | undefined {
  const result = judgedResult(now);
  if (result?.stage !== 'surface')
    return result?.deviation && toleranceAction(now, 'Fit to', result.deviation.tolerance / 2);
  const method = result.settings.method === 'implicit' ? 'apatch' : 'implicit';
  return { label: `Fit with ${methods.labels[method]}`, run: () => changeSettings({ method }) };
}

/** None that would change nothing, or that needs what the page does not have. */
export function actionsFor(remedy: Remedy, now: State): Action[] {
  const { scan, settings } = now;
  switch (remedy.kind) {
    case 'align':
      return [{ label: 'Align the views', run: () => changeSettings({ align: true }) }];
    case 'table':
      return [{ label: 'Remove the table', run: () => changeSettings({ table: 'remove' }) }];
    case 'pick':
      return [{ label: 'Place it by hand', run: () => startPairing(remedy.view) }];
    case 'fill':
      return [
        ...(settings.holes === 'fill'
          ? []
          : [{ label: 'Close it', run: () => changeSettings({ holes: 'fill' }) }]),
        { label: 'Cut and cap', run: offerFlatBase },
      ];
    case 'finish':
      return [{ label: 'Finish the surface', run: finish }];
    case 'tolerance':
      return [toleranceAction(now, 'Allow', remedy.tolerance)];
    case 'otherFit':
      return [otherFit(now) ?? []].flat();
    case 'morePoints':
      return scan?.input.source.kind === 'files'
        ? [{ label: 'Add another scan', run: () => pickFiles(addFiles) }]
        : [];
  }
}
