import { linkTo } from '../../link/address-bar.ts';
import { formatHash } from '../../link/hash.ts';
import { type Scan, state } from '../../state/state.ts';
import { Comparison } from '../findings/comparison.tsx';
import { FaceCard } from '../findings/design.tsx';
import { Legend } from './legend.tsx';
import { SceneCanvas } from './scene-canvas.tsx';
import { SelectionOverlay } from './selection-overlay.tsx';
import { StageStrip } from '../result/stage-strip.tsx';
import { Status } from '../result/status.tsx';
import { ToolOptions } from './tool-options.tsx';
import { Toolbar } from './toolbar.tsx';

export function Viewport({ scan }: { scan: Scan }) {
  const { tool, comparing, embedded, tour } = state.value;
  return (
    <section class="viewport" aria-label="Viewer">
      {!comparing && !tour && !embedded && scan.points && <StageStrip points={scan.points} />}
      <div class="scene">
        <SceneCanvas />
        {(tool === 'box' || tool === 'lasso') && <SelectionOverlay shape={tool} />}
        {comparing && <Comparison />}
        {embedded ? (
          <a
            class="card full-app"
            href={linkTo(formatHash({ ...state.value, embedded: false }))}
            target="_blank"
          >
            Open in Alphasolid
          </a>
        ) : (
          <Toolbar />
        )}
        <div class="overlays">
          <Status />
          <ToolOptions scan={scan} />
          <FaceCard scan={scan} />
          {!tour && <Legend />}
        </div>
      </div>
    </section>
  );
}
