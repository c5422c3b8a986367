import type { ComponentChildren } from 'preact';

interface SectionProps {
  title: string;
  children: ComponentChildren;
}

export function Section({ title, children }: SectionProps) {
  return (
    <section class="section">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Folded({ title, children }: SectionProps) {
  return (
    <details class="folded">
      <summary>{title}</summary>
      <div class="section">{children}</div>
    </details>
  );
}

export type Figure = [name: string, value: string | false | undefined];

/** Leaves out the figures that have no value. */
export function FigureList({ figures }: { figures: Figure[] }) {
  return (
    <dl class="figures">
      {figures.map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
