import { type Method, METHODS, methods } from '../../../shared/options.ts';
import { formatMeasure, stageSize } from '../../../shared/verdict.ts';
import { formatSeconds } from '../../../shared/wording.ts';
import { Button } from '../../controls/buttons.tsx';
import { FigureList } from '../../controls/sections.tsx';
import { unitOf } from '../../state/derived.ts';
import { changeSettings, setComparing } from '../../state/reconstruct.ts';
import { state } from '../../state/state.ts';
import type { StageResult } from '../../worker/service.ts';

function Scores({ result }: { result: StageResult<'surface'> }) {
  const { deviation, figures } = result;
  const unit = unitOf(state.value);
  return (
    <FigureList
      figures={[
        ['Size', stageSize(figures)],
        ['Largest error', deviation && formatMeasure(deviation.max, unit)],
        ['RMS error', deviation && formatMeasure(deviation.rms, unit)],
        ['Time to fit', formatSeconds(figures.seconds)],
      ]}
    />
  );
}

function choose(method: Method): void {
  changeSettings({ method });
  setComparing(false);
}

/** A caption on each of the viewer's panes. */
export function Comparison() {
  return (
    <div class="comparison">
      {METHODS.map((method) => {
        const entry = state.value.comparison[method];
        return (
          <div key={method}>
            <section class="card" aria-label={methods.labels[method]}>
              <header>
                <h2>{methods.labels[method]}</h2>
                <Button
                  label="Use"
                  disabled={typeof entry !== 'object'}
                  onClick={() => choose(method)}
                />
              </header>
              {typeof entry === 'object' ? (
                <Scores result={entry} />
              ) : (
                <p>{entry ?? 'Not fitted yet.'}</p>
              )}
            </section>
          </div>
        );
      })}
    </div>
  );
}
