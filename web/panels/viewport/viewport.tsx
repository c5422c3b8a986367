import { linkTo } from '../../link/address-bar.ts';
import { formatHash } from '../../link/hash.ts';
import { type Scan, state } from '../../state/state.ts';
import { Comparison } from '../findings/comparison.tsx';
import { FaceCard } from '../findings/design.tsx';
import { StageStrip } from '../result/stage-strip.tsx';
import { Status } from '../result/status.tsx';
import { Gizmo } from './gizmo.tsx';
import { Legend } from './legend.tsx';
import { SceneCanvas } from './scene-canvas.tsx';
import { ToolOptions } from './tool-options.tsx';
import { Toolbar } from './toolbar.tsx';

export function Viewport({ scan }: { scan: Scan }) {
  const { comparing, embedded, tour } = state.value;
  return (
    <section class="viewport" aria-label="Viewer">
      {!comparing && !tour && !embedded && scan.points && <StageStrip points={scan.points} />}
      {!embedded && <Toolbar />}
      <div class="scene">
        {comparing && <Comparison />}
        <div class="panes">
          <SceneCanvas />
        </div>
        {!comparing && <Gizmo />}
        {embedded && (
          <a
            class="card full-app"
            href={linkTo(formatHash({ ...state.value, embedded: false }))}
            target="_blank"
          >
            Open in Alphasolid
          </a>
        )}
      </div>
    </section>
  );
}

/** The cards that go with the picture: over its foot on a large screen, and beside it on a small. */
export function Dock({ scan }: { scan: Scan }) {
  const { embedded, tour } = state.value;
  return (
    <section class="dock" aria-label="Status and tools">
      <Status />
      {!embedded && <ToolOptions scan={scan} />}
      <FaceCard scan={scan} />
      {!tour && <Legend />}
    </section>
  );
}
