import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

import { Button } from '../controls/buttons.tsx';
import { type Tour, update } from '../state/state.ts';
import type { Lesson } from '../worker/lessons.ts';
import { endTour, goToStep, stepBy } from './actions.ts';
import { CONTROLS } from './controls.tsx';
import { STEP_NAMES, STEPS } from './steps.ts';

export function TourPanel({ tour }: { tour: Tour }) {
  const { title, text, question, answer, source } = STEPS[tour.step];
  const index = STEP_NAMES.indexOf(tour.step);
  const next = STEP_NAMES.at(index + 1);
  const Control = CONTROLS[tour.step] as (lesson: Lesson) => JSX.Element;
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    panel.current?.scrollTo(0, 0);
  }, [tour.step]);
  return (
    <aside ref={panel} class="panel" aria-label="Tour">
      <section class="section lesson">
        <nav aria-label="Tour">
          <h2>
            Step {index + 1} of {STEP_NAMES.length}
          </h2>
          <Button label="Back" shortcut="←" disabled={index === 0} onClick={() => stepBy(-1)} />
          <Button
            look="primary"
            label={next ? 'Next' : 'Done'}
            shortcut={next && '→'}
            onClick={next ? () => goToStep(next) : endTour}
          />
        </nav>
        <h3 aria-live="polite">{title}</h3>
        <div class="exercise">
          <p>{question}</p>
          {tour.lesson && <Control {...tour.lesson} />}
          <details key={tour.step}>
            <summary>Answer</summary>
            {answer}
          </details>
        </div>
        {text.map((paragraph) => (
          <p key={paragraph}>{paragraph}</p>
        ))}
        <p class="hint source">{source}.</p>
        {tour.step === 'alpha' && (
          <Button label="Try it in the plane" onClick={() => update({ sandbox: true })} />
        )}
      </section>
      <ol class="steps">
        {STEP_NAMES.map((step) => (
          <li key={step}>
            <button
              type="button"
              aria-current={step === tour.step && 'step'}
              onClick={() => goToStep(step)}
            >
              {STEPS[step].title}
            </button>
          </li>
        ))}
      </ol>
    </aside>
  );
}
