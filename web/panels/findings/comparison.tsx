import { type Method, METHODS, methods } from '../../../shared/options.ts';
import { Button } from '../../controls/buttons.tsx';
import { FigureList } from '../../controls/sections.tsx';
import { methodScores } from '../../scene/legend.ts';
import { changeSettings, setComparing } from '../../state/reconstruct.ts';
import { state } from '../../state/state.ts';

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
                <FigureList figures={methodScores(state.value, method)} />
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
