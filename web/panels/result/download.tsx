import { signal } from '@preact/signals';
import { Download as DownloadIcon } from 'lucide-preact';

import { defaultStage, type Format, FORMATS } from '../../../shared/io/save.ts';
import { Button } from '../../controls/buttons.tsx';
import { Select } from '../../controls/fields.tsx';
import { save, savedStage } from '../../state/save.ts';
import { state } from '../../state/state.ts';

const LABELS = Object.fromEntries(
  Object.entries(FORMATS).map(([name, { label }]) => [name, label]),
);

const format = signal<Format>('stl');

export function Download() {
  const stage = savedStage(state.value, format.value);
  const usual = defaultStage(`.${format.value}`);
  return (
    <div>
      <div class="download">
        <Button
          look="primary"
          icon={DownloadIcon}
          label={stage === usual ? 'Download' : `Download ${stage === 'cad' ? 'CAD' : stage}`}
          onClick={() => save(format.value)}
        />
        <Select<Format>
          label="File format"
          labels={LABELS}
          value={format.value}
          onChange={(chosen) => (format.value = chosen)}
        />
      </div>
      <p class="hint">{`${FORMATS[format.value].label}: ${FORMATS[format.value].use}`}</p>
    </div>
  );
}
