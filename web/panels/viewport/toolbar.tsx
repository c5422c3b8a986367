import {
  Box,
  Camera,
  Columns3,
  Lasso,
  Ruler,
  Scan,
  Slice,
  SquareDashed,
  Undo2,
} from 'lucide-preact';

import { Button } from '../../controls/buttons.tsx';
import { undoDeletion } from '../../state/edit.ts';
import { withoutLastRemoval } from '../../state/input.ts';
import { setComparing } from '../../state/reconstruct.ts';
import { toggleSection } from '../../state/section.ts';
import { state } from '../../state/state.ts';
import type { Tool } from '../../state/view.ts';
import { frameScan } from '../../tools/camera.ts';
import { canSelect, toggleTool } from '../../tools/pointing.ts';
import { saveScreenshot } from '../../tools/screenshot.ts';
import { offersViews } from './tool-options.tsx';

function toggleComparing(): void {
  setComparing(!state.peek().comparing);
  frameScan();
}

export function Toolbar() {
  const { scan, section, tool, comparing, tour } = state.value;
  const toggles = (name: Tool) => ({ pressed: tool === name, onClick: () => toggleTool(name) });
  return (
    <div class="card toolbar" role="group" aria-label="Tools">
      <Button look="icon" icon={Scan} label="Frame the scan" shortcut="F" onClick={frameScan} />
      <Button
        look="icon"
        icon={Box}
        label="Standard views"
        pressed={offersViews.value}
        onClick={() => (offersViews.value = !offersViews.value)}
      />
      <Button
        look="icon"
        icon={Slice}
        label="Section"
        shortcut="S"
        pressed={!!section}
        onClick={toggleSection}
      />
      <Button look="icon" icon={Ruler} label="Measure" shortcut="M" {...toggles('ruler')} />
      <Button
        look="icon"
        icon={Camera}
        label="Save a screenshot"
        onClick={() => void saveScreenshot()}
      />
      {scan?.points && !tour && (
        <>
          <hr />
          <Button
            look="icon"
            icon={SquareDashed}
            label="Select with a box"
            shortcut="B"
            disabled={!canSelect(state.value)}
            {...toggles('box')}
          />
          <Button
            look="icon"
            icon={Lasso}
            label="Select with a lasso"
            shortcut="L"
            disabled={!canSelect(state.value)}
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
            onClick={toggleComparing}
          />
        </>
      )}
    </div>
  );
}
