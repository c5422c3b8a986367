import { Play } from 'lucide-preact';

import { Button } from '../../controls/buttons.tsx';
import { Sandbox } from '../../sandbox/sandbox.tsx';
import { activity } from '../../state/jobs.ts';
import { state } from '../../state/state.ts';
import { TourPanel } from '../../tour/tour-panel.tsx';
import { followAddress } from '../../work/history.ts';
import { DropHint } from './file-drop.tsx';
import { Header } from './header.tsx';
import { Report } from '../result/report.tsx';
import { ShareDialog } from '../result/share-dialog.tsx';
import { SidePanel } from './side-panel.tsx';
import { StartScreen } from './start-screen.tsx';
import { Status } from '../result/status.tsx';
import { Dock, Viewport } from '../viewport/viewport.tsx';

/** An embed has no start screen, so after a cancel or a refusal it offers its link again. */
function EmptyFrame() {
  return (
    <main class="start">
      {!activity.value && (
        <div class="empty-frame">
          <Button look="primary" icon={Play} label="Show the model" onClick={followAddress} />
        </div>
      )}
      <Status />
    </main>
  );
}

function Content() {
  const { scan, sandbox, embedded, tour, work } = state.value;
  if (sandbox) return <Sandbox status={<Status />} />;
  if (!scan) return embedded ? <EmptyFrame /> : <StartScreen />;
  return (
    <main class="workspace">
      <Viewport scan={scan} />
      <Dock scan={scan} />
      {tour ? <TourPanel tour={tour} /> : !embedded && <SidePanel key={work} scan={scan} />}
    </main>
  );
}

export function App() {
  return (
    <div class="app">
      {!state.value.embedded && <Header />}
      <Content />
      <ShareDialog />
      <Report />
      <DropHint />
    </div>
  );
}
