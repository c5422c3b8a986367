import { Sandbox } from '../../sandbox/sandbox.tsx';
import { state } from '../../state/state.ts';
import { TourPanel } from '../../tour/tour-panel.tsx';
import { DropHint } from './file-drop.tsx';
import { Header } from './header.tsx';
import { ShareDialog } from '../result/share-dialog.tsx';
import { SidePanel } from './side-panel.tsx';
import { StartScreen } from './start-screen.tsx';
import { Status } from '../result/status.tsx';
import { Viewport } from '../viewport/viewport.tsx';

function Content() {
  const { scan, sandbox, embedded, tour } = state.value;
  if (sandbox) return <Sandbox />;
  if (!scan)
    return embedded ? (
      <main class="start">
        <Status />
      </main>
    ) : (
      <StartScreen />
    );
  return (
    <main class="workspace">
      <Viewport scan={scan} />
      {tour ? <TourPanel tour={tour} /> : !embedded && <SidePanel scan={scan} />}
    </main>
  );
}

export function App() {
  return (
    <div class="app">
      {!state.value.embedded && <Header />}
      <Content />
      <ShareDialog />
      <DropHint />
    </div>
  );
}
