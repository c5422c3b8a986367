import { FolderOpen, GraduationCap, Moon, Share2, Sun } from 'lucide-preact';

import logo from '../../assets/logo.svg?inline';
import { Button } from '../../controls/buttons.tsx';
import { share } from '../../link/share.ts';
import { nameOf, sharedResult } from '../../state/derived.ts';
import { close } from '../../state/open.ts';
import { state } from '../../state/state.ts';
import { endTour, startTour } from '../../tour/actions.ts';
import { chooseScan } from './file-drop.tsx';
import { dark, switchTheme } from './theme.ts';

export function Header() {
  const { scan, sandbox, tour } = state.value;
  const working = scan && !sandbox;
  return (
    <header class="header">
      <h1>
        <button type="button" class="brand" title="Back to the start" onClick={close}>
          <img src={logo} alt="" width={26} height={26} />
          <span>Alphasolid</span>
        </button>
      </h1>
      <p class="scan-name">{working && nameOf(scan.input.source)}</p>
      <Button look="quiet" icon={FolderOpen} label="Open" shortcut="O" onClick={chooseScan} />
      <Button
        look="quiet"
        icon={GraduationCap}
        label="How it works"
        pressed={!!tour && !sandbox}
        onClick={tour && !sandbox ? endTour : startTour}
      />
      {working && (
        <Button
          look="quiet"
          icon={Share2}
          label="Share"
          disabled={!sharedResult(state.value)}
          onClick={share}
        />
      )}
      <Button
        look="icon"
        icon={dark.value ? Sun : Moon}
        label={dark.value ? 'Light theme' : 'Dark theme'}
        onClick={switchTheme}
      />
    </header>
  );
}
