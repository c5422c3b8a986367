import { Scissors, X } from 'lucide-preact';

import { cutPlane } from '../../../shared/planes.ts';
import { Button } from '../../controls/buttons.tsx';
import { judgedResult } from '../../state/derived.ts';
import { changeSettings } from '../../state/reconstruct.ts';
import { offerFlatBase } from '../../state/section.ts';
import { state } from '../../state/state.ts';

export function CutSetting() {
  const { cut } = state.value.settings;
  if (!cut)
    return (
      <Button
        icon={Scissors}
        label="Cut a flat base"
        disabled={!judgedResult(state.value)}
        onClick={offerFlatBase}
      />
    );
  return (
    <div class="cut">
      <span>Cut at {cutPlane.format(cut)}</span>
      <Button
        look="icon"
        icon={X}
        label="Undo the cut"
        onClick={() => changeSettings({ cut: undefined })}
      />
    </div>
  );
}
