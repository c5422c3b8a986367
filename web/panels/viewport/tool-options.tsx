import { signal } from '@preact/signals';
import { Trash2 } from 'lucide-preact';

import { counted } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox } from '../../controls/fields.tsx';
import { deleteSelection, invertSelection } from '../../state/edit.ts';
import { type Scan, state } from '../../state/state.ts';
import { showStandardView, STANDARD_VIEWS, toggleOrthographic } from '../../tools/camera.ts';
import { isSelecting } from '../../tools/pointing.ts';
import { PairingOptions } from '../input/preparation.tsx';
import { RulerOptions } from './ruler-options.tsx';
import { SectionOptions } from './section-options.tsx';

export const offersViews = signal(false);

function ViewOptions() {
  const names = Object.keys(STANDARD_VIEWS) as (keyof typeof STANDARD_VIEWS)[];
  return (
    <div class="card tool-options view-options">
      {names.map((name) => (
        <Button key={name} look="quiet" label={name} onClick={() => showStandardView(name)} />
      ))}
      <Checkbox
        label="Orthographic"
        value={state.value.orthographic}
        onChange={toggleOrthographic}
      />
    </div>
  );
}

function SelectionOptions() {
  const { selection } = state.value;
  if (!selection)
    return (
      <p class="card tool-options">
        Drag round the points to remove. Shift adds, and Alt takes away. The right button, or two
        fingers, turn the view.
      </p>
    );
  return (
    <div class="card tool-options">
      <span role="status">{counted(selection.length, 'point')} selected</span>
      <Button label="Invert" onClick={invertSelection} />
      <Button
        look="primary"
        icon={Trash2}
        label="Delete"
        shortcut="Del"
        onClick={deleteSelection}
      />
    </div>
  );
}

export function ToolOptions({ scan }: { scan: Scan }) {
  const { section, tool, pairing } = state.value;
  return (
    <>
      {tool === 'ruler' && <RulerOptions scan={scan} />}
      {tool === 'lay' && <p class="card tool-options">Click the face that it should stand on.</p>}
      {pairing && <PairingOptions pairing={pairing} />}
      {isSelecting(state.value) && <SelectionOptions />}
      {section && <SectionOptions scan={scan} section={section} />}
      {offersViews.value && <ViewOptions />}
    </>
  );
}
