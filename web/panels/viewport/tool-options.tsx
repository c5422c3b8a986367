import { FlipHorizontal2, Trash2 } from 'lucide-preact';

import { formatMeasure } from '../../../shared/verdict.ts';
import { counted } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { Segmented, Slider } from '../../controls/fields.tsx';
import { unitOf } from '../../state/derived.ts';
import { deleteSelection, invertSelection } from '../../state/edit.ts';
import { type Scan, state, update } from '../../state/state.ts';
import type { Section } from '../../viewer/drawables.ts';
import { PairingOptions, TrueDistance } from '../input/preparation.tsx';

const AXES = { 0: 'X', 1: 'Y', 2: 'Z' };

function SectionOptions({ section }: { section: Section }) {
  const change = (part: Partial<Section>) => update({ section: { ...section, ...part } });
  return (
    <div class="card tool-options">
      <Segmented<string>
        label="Section axis"
        labels={AXES}
        value={String(section.axis)}
        onChange={(axis) => change({ axis: Number(axis) as Section['axis'] })}
      />
      <Slider
        label="Section position"
        min={-0.5}
        max={0.5}
        step={0.002}
        value={section.position}
        onChange={(position) => change({ position })}
      />
      <Button
        look="icon"
        icon={FlipHorizontal2}
        label="Keep the other side"
        onClick={() => change({ flipped: !section.flipped })}
      />
    </div>
  );
}

function RulerReading({ scan }: { scan: Scan }) {
  const { ruler } = state.value;
  const [from, to] = ruler;
  const distance = () => scan.view.diameter * Math.hypot(...from.map((x, axis) => x - to[axis]));
  return (
    <p class="card tool-options" role="status">
      {ruler.length < 2 ? (
        `Click the ${ruler.length === 0 ? 'first' : 'second'} point.`
      ) : (
        <>
          Distance <strong>{formatMeasure(distance(), unitOf(state.value))}</strong>
          {scan.points && <TrueDistance />}
        </>
      )}
    </p>
  );
}

function SelectionOptions() {
  const { selection } = state.value;
  if (!selection)
    return (
      <p class="card tool-options">Drag round the points to remove. Shift adds, Alt takes away.</p>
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
      {section && <SectionOptions section={section} />}
      {tool === 'ruler' && <RulerReading scan={scan} />}
      {tool === 'lay' && <p class="card tool-options">Click the face that it should stand on.</p>}
      {pairing && <PairingOptions pairing={pairing} />}
      {(tool === 'box' || tool === 'lasso') && <SelectionOptions />}
    </>
  );
}
