import type { Finding, Remedy } from '../shared/verdict.ts';
import { clearBar, printable, tell } from './terminal.ts';

const REMEDIES: Partial<Record<Remedy['kind'], string>> = {
  table: '--table remove takes that away.',
  align: '--align brings them together.',
  pick: 'On the page, three pairs of points can place it.',
};

/** With its remedy, if that is a flag. */
export function withFlag({ tone, text, remedy }: Finding): Finding {
  const advice = remedy && REMEDIES[remedy.kind];
  return { tone, text: advice ? `${text} ${advice}` : text };
}

export function printFindings(findings: Finding[]): void {
  clearBar();
  for (const { tone, text } of findings.map(withFlag)) {
    if (tone === 'warning') tell(`Warning: ${text}`);
    else console.log(printable(text));
  }
}
