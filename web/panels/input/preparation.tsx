// The controls for what is done before the stages and after them.
import { ArrowDownToLine } from 'lucide-preact';

import { formatSize } from '../../../shared/bodies.ts';
import { formatMeasure } from '../../../shared/verdict.ts';
import { counted, formatPlace } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox } from '../../controls/fields.tsx';
import { FigureList } from '../../controls/sections.tsx';
import { judgedResult, resolutionOf, unitOf } from '../../state/derived.ts';
import { startPairing } from '../../state/prepare.ts';
import { changeSettings } from '../../state/reconstruct.ts';
import { save } from '../../state/save.ts';
import { type Pairing, type Scan, state, update } from '../../state/state.ts';
import { toggleTool } from '../../tools/pointing.ts';
import { OptionField } from '../settings/option-field.tsx';

/** A list of more would be of no use to read. */
const MOST_LISTED = 50;

export function PlacementSettings({ scan }: { scan: Scan }) {
  const { settings, tool } = state.value;
  const hasViews = settings.align || (scan.points?.viewEnds.length ?? 0) > 1;
  return (
    <>
      {hasViews && <OptionField name="align" />}
      {scan.points && <OptionField name="table" />}
      {scan.points && <OptionField name="scale" />}
      {scan.points && <p class="hint">Or measure a length, and say what it really is.</p>}
      <OptionField name="toUnit" unset="The scan's unit" />
      <Checkbox
        label="Save on its own axes"
        value={settings.orient || !!settings.down}
        onChange={(orient) => changeSettings({ orient, down: undefined })}
      />
      <Button
        icon={ArrowDownToLine}
        label="Lay a face down"
        pressed={tool === 'lay'}
        onClick={() => toggleTool('lay')}
      />
    </>
  );
}

export function Bodies({ scan }: { scan: Scan }) {
  const unit = unitOf(state.value);
  const bodies = judgedResult(state.value)?.bodies ?? [];
  return (
    <>
      {bodies.slice(0, MOST_LISTED).map(({ volume, area, centre, cavities, size }, i) => (
        <div key={i} class="body">
          <FigureList
            figures={[
              [`Body ${i + 1}`, formatSize(size, unit, resolutionOf(state.value))],
              ['Encloses', volume !== undefined && formatMeasure(volume, unit, 3)],
              ['Surface', formatMeasure(area, unit, 2)],
              ['Lies at', formatPlace(centre, scan.view.diameter)],
              ['Cavities', cavities.map((cavity) => formatMeasure(cavity, unit, 3)).join(', ')],
            ]}
          />
          {bodies.length > 1 && (
            <Button label={`Save body ${i + 1} as STL`} onClick={() => save('stl', i)} />
          )}
        </div>
      ))}
      {bodies.length > MOST_LISTED && (
        <p class="hint">And {counted(bodies.length - MOST_LISTED, 'smaller one')}.</p>
      )}
    </>
  );
}

export function PairingOptions({ pairing: { view, picks } }: { pairing: Pairing }) {
  const name = state.value.scan?.prepared?.views[view].name;
  return (
    <div class="card tool-options">
      <span role="status">
        Click three points far apart on {name} ({picks[0].length} of 3), and the same three on the
        rest ({picks[1].length} of 3).
      </span>
      <Button label="Start again" onClick={() => startPairing(view)} />
      <Button label="Leave it out" shortcut="Esc" onClick={() => update({ pairing: undefined })} />
    </div>
  );
}
