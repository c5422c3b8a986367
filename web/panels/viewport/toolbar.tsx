import { Camera, Columns3, Lasso, Ruler, Scan, Slice, SquareDashed, Undo2 } from 'lucide-preact';

import { Button } from '../../controls/buttons.tsx';
import { undoDeletion } from '../../state/edit.ts';
import { withoutLastRemoval } from '../../state/input.ts';
import { setComparing } from '../../state/reconstruct.ts';
import { state } from '../../state/state.ts';
import type { Tool } from '../../state/view.ts';
import { canSelect, frameScan, saveScreenshot, toggleSection, toggleTool } from './view-actions.ts';

export function Toolbar() {
  const { scan, section, tool, comparing } = state.value;
  const toggles = (name: Tool) => ({ pressed: tool === name, onClick: () => toggleTool(name) });
  return (
    <div class="card toolbar" role="group" aria-label="Tools">
      <Button look="icon" icon={Scan} label="Frame the scan" shortcut="F" onClick={frameScan} />
      <Button
        look="icon"
        icon={Slice}
        label="Section"
        shortcut="S"
        pressed={!!section}
        onClick={toggleSection}
      />
      <Button
        look="icon"
        icon={Ruler}
        label="Measure a distance"
        shortcut="M"
        {...toggles('ruler')}
      />
      <Button
        look="icon"
        icon={Camera}
        label="Save a screenshot"
        onClick={() => void saveScreenshot()}
      />
      {scan?.points && (
        <>
          <hr />
          <Button
            look="icon"
            icon={SquareDashed}
            label="Select with a box"
            shortcut="B"
            disabled={!canSelect()}
            {...toggles('box')}
          />
          <Button
            look="icon"
            icon={Lasso}
            label="Select with a lasso"
            shortcut="L"
            disabled={!canSelect()}
            {...toggles('lasso')}
          />
          <Button
            look="icon"
            icon={Undo2}
            label="Undo the last deletion"
            shortcut="Ctrl+Z"
            disabled={!withoutLastRemoval(scan.input)}
            onClick={undoDeletion}
          />
          <hr />
          <Button
            look="icon"
            icon={Columns3}
            label="Compare the methods"
            pressed={comparing}
            onClick={() => setComparing(!comparing)}
          />
        </>
      )}
    </div>
  );
}
