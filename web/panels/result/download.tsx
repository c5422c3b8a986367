import { computed, signal } from '@preact/signals';
import { Download as DownloadIcon } from 'lucide-preact';

import { defaultStage, type Format, FORMAT_NAMES, FORMATS } from '../../../shared/io/save.ts';
import { counted } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { Select } from '../../controls/fields.tsx';
import { shownResult } from '../../state/derived.ts';
import { activity, cancel, waitingDownloads } from '../../state/jobs.ts';
import { save, savedStage } from '../../state/save.ts';
import { type State, state } from '../../state/state.ts';

const chosen = signal<Format>('stl');
const isBusy = computed(() => !!activity.value);

/** Only a subdivision surface has a cage. A drawing is saved from its section. */
function offeredFormats({ scan, settings }: State): Format[] {
  const method = scan?.model?.method ?? settings.method;
  return FORMAT_NAMES.filter((format) =>
    format === 'cage.obj' ? method === 'subdivision' : !FORMATS[format].isDrawing,
  );
}

/** Names the stage that would be saved, unless it is the format's usual one. */
function labelFor(now: State, format: Format): string {
  const asked = savedStage(now, format);
  const shown = shownResult(now)?.stage;
  const staysShort = !isBusy.value && asked === now.stage && shown;
  const stage = staysShort && FORMATS[format].stages.includes(shown) ? shown : asked;
  return stage === defaultStage(format, now.settings)
    ? 'Download'
    : `Download ${stage === 'cad' ? 'CAD' : stage}`;
}

function Waiting() {
  if (waitingDownloads.value === 0) return null;
  return (
    <div class="waiting-download" role="status">
      <span>
        {counted(waitingDownloads.value, 'download waits', 'downloads wait')} for the result.
      </span>
      <Button label="Call it off" onClick={() => cancel('save')} />
    </div>
  );
}

export function Download() {
  const offered = offeredFormats(state.value);
  const format = offered.includes(chosen.value) ? chosen.value : offered[0];
  const { label, use } = FORMATS[format];
  return (
    <div>
      <div class="download">
        <Button
          look="primary"
          icon={DownloadIcon}
          label={labelFor(state.value, format)}
          onClick={() => save(format)}
        />
        <Select<Format>
          label="File format"
          labels={Object.fromEntries(offered.map((name) => [name, FORMATS[name].label]))}
          value={format}
          onChange={(next) => (chosen.value = next)}
        />
      </div>
      <p class="hint">{`${label}: ${use}`}</p>
      <Waiting />
    </div>
  );
}
