import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';

import { Button } from '../controls/buttons.tsx';
import { type Tour, update } from '../state/state.ts';
import type { Lesson } from '../worker/lessons.ts';
import { endTour, goToStep } from './actions.ts';
import { CONTROLS } from './controls.tsx';
import { STEP_NAMES, STEPS } from './steps.ts';

export function TourPanel({ tour }: { tour: Tour }) {
  const { title, text } = STEPS[tour.step];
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
        <h2>
          Step {index + 1} of {STEP_NAMES.length}
        </h2>
        <h3 aria-live="polite">{title}</h3>
        {tour.lesson && <Control {...tour.lesson} />}
        {text.map((paragraph) => (
          <p key={paragraph}>{paragraph}</p>
        ))}
        {tour.step === 'alpha' && (
          <Button label="Try it in the plane" onClick={() => update({ sandbox: true })} />
        )}
        <nav aria-label="Tour">
          <Button
            label="Back"
            disabled={index === 0}
            onClick={() => goToStep(STEP_NAMES[index - 1])}
          />
          <Button
            look="primary"
            label={next ? 'Next' : 'Done'}
            onClick={next ? () => goToStep(next) : endTour}
          />
        </nav>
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
