import { computed } from '@preact/signals';

import { DEFAULT_STAGE, stagesUpTo } from '../../../shared/stages/table.ts';
import { stageSize } from '../../../shared/verdict.ts';
import { counted } from '../../../shared/wording.ts';
import { viewStages } from '../../link/hash.ts';
import { isStale, shownResult } from '../../state/derived.ts';
import { activity } from '../../state/jobs.ts';
import { showStage } from '../../state/reconstruct.ts';
import { state, type ViewStage } from '../../state/state.ts';
import type { PointsView } from '../../worker/views.ts';

const runningStage = computed(() => activity.value?.stage);

function StageButton({
  stage,
  size,
  stale,
}: {
  stage: ViewStage;
  size: string | undefined;
  stale: boolean;
}) {
  const running = runningStage.value === stage;
  return (
    <button
      type="button"
      class={running ? 'running' : stale ? 'stale' : undefined}
      aria-pressed={stage === (shownResult(state.value)?.stage ?? 'points')}
      disabled={!size && stage !== 'cad'}
      onClick={() => showStage(stage)}
    >
      <strong>{viewStages.labels[stage]}</strong>
      <span>{running ? 'working…' : (size ?? (stage === 'cad' ? 'find faces' : '–'))}</span>
    </button>
  );
}

export function StageStrip({ points }: { points: PointsView }) {
  const { results, settings } = state.value;
  return (
    <nav class="stage-strip" aria-label="Stages">
      <StageButton
        stage="points"
        size={counted(points.positions.length / 3, 'point')}
        stale={false}
      />
      {[...stagesUpTo(DEFAULT_STAGE, settings), 'cad' as const].map((stage) => {
        const result = results[stage];
        return (
          <StageButton
            key={stage}
            stage={stage}
            size={result && stageSize(result.figures)}
            stale={!!result && isStale(result, state.value)}
          />
        );
      })}
    </nav>
  );
}
