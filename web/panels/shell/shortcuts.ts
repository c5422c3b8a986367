import { STAGE_TABLE, STAGES } from '../../../shared/stages/table.ts';
import { deleteSelection, undoDeletion } from '../../state/edit.ts';
import { activity, cancelActivity } from '../../state/jobs.ts';
import { showStage } from '../../state/reconstruct.ts';
import { toggleSection } from '../../state/section.ts';
import { state, update, type ViewStage } from '../../state/state.ts';
import { frameScan, toggleOrthographic } from '../../tools/camera.ts';
import { toggleTool } from '../../tools/pointing.ts';
import { stepBy, stepKeyOf } from '../../tour/actions.ts';
import { chooseScan } from './file-drop.tsx';

/** Backs out of one thing at a time. */
function escape(): void {
  const { selection, face, tool, pairing, columns } = state.peek();
  if (columns) update({ columns: undefined });
  else if (selection) update({ selection: undefined });
  else if (pairing) update({ pairing: undefined });
  else if (face !== undefined) update({ face: undefined });
  else if (tool !== 'orbit') toggleTool('orbit');
  else if (activity.peek()) cancelActivity();
  else update({ message: undefined });
}

function showIfOffered(stage: ViewStage): void {
  const { scan, results } = state.peek();
  const needsNoResult = stage === 'points' || STAGE_TABLE[stage].isOnRequest;
  if (needsNoResult ? scan?.points : results[stage]) showStage(stage);
}

const SHORTCUTS: Partial<Record<string, () => void>> = {
  o: chooseScan,
  f: frameScan,
  p: toggleOrthographic,
  s: toggleSection,
  m: () => toggleTool('ruler'),
  b: () => toggleTool('box'),
  l: () => toggleTool('lasso'),
  ...Object.fromEntries(
    (['points', ...STAGES] as const).map((stage, i) => [i + 1, () => showIfOffered(stage)]),
  ),
  delete: deleteSelection,
  backspace: deleteSelection,
  escape,
  'control+z': undoDeletion,
};

export function bindShortcuts(): void {
  addEventListener('keydown', (event) => {
    const typing =
      event.target instanceof Element && event.target.closest('input[type=text], select, dialog');
    if (typing || event.altKey || event.defaultPrevented || state.peek().sandbox) return;
    const steps = stepKeyOf(event);
    const action = steps
      ? () => stepBy(steps)
      : SHORTCUTS[(event.ctrlKey || event.metaKey ? 'control+' : '') + event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
