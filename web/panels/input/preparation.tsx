// The controls for what is done before the stages and after them.
import { ArrowDownToLine, Combine, Eraser, MousePointerClick } from 'lucide-preact';
import { useState } from 'preact/hooks';

import { formatSize } from '../../../shared/bodies.ts';
import { Failure } from '../../../shared/engine/failure.ts';
import { length } from '../../../shared/option-kinds.ts';
import { parseValue } from '../../../shared/options.ts';
import type { Advice } from '../../../shared/prepare.ts';
import { formatMeasure } from '../../../shared/verdict.ts';
import { counted, formatPlace } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox } from '../../controls/fields.tsx';
import { FigureList } from '../../controls/sections.tsx';
import { judgedResult, unitOf } from '../../state/derived.ts';
import { setRulerLength, startPairing } from '../../state/prepare.ts';
import { changeSettings } from '../../state/reconstruct.ts';
import { save } from '../../state/save.ts';
import { type Pairing, type Scan, state, update } from '../../state/state.ts';
import { OptionField } from '../settings/option-field.tsx';
import { toggleTool } from '../viewport/view-actions.ts';

/** A list of more would be of no use to read. */
const MOST_LISTED = 50;

export function Remedy({ remedy }: Required<Pick<Advice, 'remedy'>>) {
  if (remedy.kind === 'pick')
    return (
      <Button
        icon={MousePointerClick}
        label="Place it by hand"
        onClick={() => startPairing(remedy.view)}
      />
    );
  return remedy.kind === 'align' ? (
    <Button
      icon={Combine}
      label="Align the views"
      onClick={() => changeSettings({ align: true })}
    />
  ) : (
    <Button
      icon={Eraser}
      label="Remove the table"
      onClick={() => changeSettings({ table: 'remove' })}
    />
  );
}

export function PlacementSettings({ scan }: { scan: Scan }) {
  const { settings, tool } = state.value;
  const hasViews = settings.align || (scan.points?.viewEnds.length ?? 0) > 1;
  return (
    <>
      {hasViews && <OptionField name="align" />}
      {scan.points && <OptionField name="table" />}
      {scan.points && <OptionField name="scale" />}
      {scan.points && <p class="hint">Or measure two points, and say how far apart they are.</p>}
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
              [`Body ${i + 1}`, formatSize(size, unit)],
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

export function TrueDistance() {
  const [problem, setProblem] = useState<string>();
  const submit = (field: HTMLInputElement) => {
    try {
      setRulerLength(parseValue(length, 'The distance', field.value));
      setProblem(undefined);
      field.value = '';
    } catch (thrown) {
      setProblem(Failure.from(thrown).message);
    }
  };
  return (
    <>
      <input
        type="text"
        aria-label="True distance"
        aria-invalid={!!problem}
        placeholder="It is really… 25 mm"
        onChange={(event) => submit(event.currentTarget)}
      />
      {problem && (
        <span class="problem" role="alert">
          {problem}
        </span>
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
