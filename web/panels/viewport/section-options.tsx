import { Download, FlipHorizontal2, Scissors } from 'lucide-preact';

import { finite } from '../../../shared/option-kinds.ts';
import { formatTo } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { Segmented, Slider } from '../../controls/fields.tsx';
import { directionOf, uprightAxis, zeroOf } from '../../state/axes.ts';
import { judgedResult } from '../../state/derived.ts';
import { rangeAlong } from '../../state/extent.ts';
import { save } from '../../state/save.ts';
import { cutAtSection, sectionAcross, setSection } from '../../state/section.ts';
import { type Scan, state } from '../../state/state.ts';
import { LEVEL, type Section } from '../../state/view.ts';

const AXES = { 0: 'X', 1: 'Y', 2: 'Z' };

export function SectionOptions({ scan, section }: { scan: Scan; section: Section }) {
  const now = state.value;
  const { axis, position, flipped } = section;
  const [low, high] = rangeAlong(now, directionOf(axis, now));
  const [zero, { diameter }] = [zeroOf(axis, now), scan.view];
  const place = formatTo(zero + diameter * position, 1e-4 * diameter).replaceAll(',', '');
  const moveTo = (field: HTMLInputElement) => {
    const typed = finite.parse(field.value.replace(',', '.'));
    if (typed === undefined) field.value = place;
    else setSection({ ...section, position: (typed - zero) / diameter });
  };
  const hasLevel = axis === LEVEL || uprightAxis(now) === LEVEL;
  return (
    <div class="card tool-options section-options">
      <Segmented<string>
        label="Section axis"
        labels={hasLevel ? { ...AXES, [LEVEL]: 'Level' } : AXES}
        value={String(axis)}
        onChange={(chosen) => sectionAcross(Number(chosen) as Section['axis'], flipped)}
      />
      <Slider
        label="Section position"
        text={place}
        min={low}
        max={high}
        step={(high - low) / 500}
        value={position}
        onChange={(moved) => setSection({ ...section, position: moved })}
      />
      <input
        type="text"
        aria-label="Section coordinate"
        value={place}
        onChange={(event) => moveTo(event.currentTarget)}
      />
      <Button
        look="icon"
        icon={FlipHorizontal2}
        label="Keep the other side"
        onClick={() => setSection({ ...section, flipped: !flipped })}
      />
      {judgedResult(now) && !now.tour && !now.comparing && (
        <div class="actions">
          <Button icon={Scissors} label="Cut here" onClick={cutAtSection} />
          <Button icon={Download} label="DXF" onClick={() => save('dxf')} />
          <Button icon={Download} label="SVG" onClick={() => save('svg')} />
        </div>
      )}
    </div>
  );
}
