import { GitCompareArrows, X } from 'lucide-preact';

import { length } from '../../../shared/option-kinds.ts';
import { parseValue } from '../../../shared/options.ts';
import {
  formatSigned,
  type ReferenceFigures,
  referenceFinding,
} from '../../../shared/reference.ts';
import { formatMeasure } from '../../../shared/verdict.ts';
import { Button } from '../../controls/buttons.tsx';
import { Checkbox } from '../../controls/fields.tsx';
import { type Figure, FigureList } from '../../controls/sections.tsx';
import { TextField } from '../../controls/text-field.tsx';
import { currentFigures, unitOf } from '../../state/derived.ts';
import { pickFiles } from '../../state/file-picker.ts';
import {
  alignReference,
  closeReference,
  openReference,
  setReferenceTolerance,
} from '../../state/reference.ts';
import { state } from '../../state/state.ts';
import { onceUnitIsKnown } from '../settings/unit-question.tsx';
import { FindingItem } from './verdict.tsx';

export function referenceList({ lowest, highest, mean, rms }: ReferenceFigures): Figure[] {
  const unit = unitOf(state.value);
  return [
    ['Range', `${formatSigned(lowest, unit)} to ${formatSigned(highest, unit)}`],
    ['Mean', formatSigned(mean, unit)],
    ['RMS', formatMeasure(rms, unit)],
  ];
}

function submitTolerance(text: string) {
  const tolerance = text.trim() ? parseValue(length, 'Within', text) : undefined;
  return onceUnitIsKnown(!!tolerance?.unit, () => setReferenceTolerance(tolerance));
}

export function ReferencePanel() {
  const { reference } = state.value;
  if (!reference)
    return (
      <Button
        icon={GitCompareArrows}
        label="Compare with a mesh"
        onClick={() => pickFiles(openReference)}
      />
    );
  const figures = currentFigures(state.value);
  return (
    <div class="reference" role="group" aria-label="Reference">
      <header>
        <strong>{reference.files[0].name}</strong>
        <Button look="icon" icon={X} label="Close the reference" onClick={closeReference} />
      </header>
      {figures ? (
        <>
          <ul class="verdict">
            <FindingItem {...referenceFinding(figures, unitOf(state.value))} />
          </ul>
          <FigureList figures={referenceList(figures)} />
        </>
      ) : (
        <p class="hint">The scan as it is now has not been compared.</p>
      )}
      <TextField
        label="Within"
        help="How far a point may lie from the reference."
        value={reference.tolerance ? length.format(reference.tolerance) : ''}
        placeholder="The fit's tolerance"
        onSubmit={submitTolerance}
      />
      <Checkbox label="Align by best fit" value={reference.align} onChange={alignReference} />
    </div>
  );
}
