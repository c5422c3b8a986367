import { computed } from '@preact/signals';

import { offeredStages, STAGE_TABLE } from '../../../shared/stages/table.ts';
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
  const isOnRequest = stage !== 'points' && STAGE_TABLE[stage].isOnRequest;
  return (
    <button
      type="button"
      class={running ? 'running' : stale ? 'stale' : undefined}
      aria-pressed={stage === (shownResult(state.value)?.stage ?? 'points')}
      disabled={!size && !isOnRequest}
      onClick={() => showStage(stage)}
    >
      <strong>{viewStages.labels[stage]}</strong>
      <span>{running ? 'working…' : (size ?? (isOnRequest ? 'find faces' : '–'))}</span>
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
      {offeredStages(settings).map((stage) => {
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
