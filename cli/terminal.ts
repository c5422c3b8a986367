import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';

import type { Observer, Step } from '../library/session.ts';
import type { Progress } from '../shared/engine/calls.ts';
import { formatSeconds } from '../shared/wording.ts';

const STDERR = 2;
const BAR_CELLS = 24;
const REDRAW_MS = 80;
const CLEAR_LINE = '\r\x1b[K';

const interactive = isatty(STDERR);
let drawnAt = -Infinity;

/** A name from a file could otherwise hold commands for the terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\ufffd');
}

function drawBar({ step, fraction }: Progress): void {
  if (performance.now() < drawnAt + REDRAW_MS) return;
  drawnAt = performance.now();
  const bar = '█'
    .repeat(Math.round(BAR_CELLS * Math.min(Math.max(fraction, 0), 1)))
    .padEnd(BAR_CELLS, '░');
  writeSync(STDERR, `${CLEAR_LINE}${bar} ${printable(step)}`);
}

/** Draws a bar, if standard error is a terminal. */
export const progressBar: Observer = { progress: interactive ? drawBar : undefined };

export function clearBar(): void {
  if (interactive) writeSync(STDERR, CLEAR_LINE);
}

/** A line on standard error, in place of the bar. */
export function tell(line: string): void {
  clearBar();
  console.error(printable(line));
}

export function tellStep(step: Step, seconds: number, summary: string): void {
  tell(`${step.padEnd(8)}${formatSeconds(seconds).padStart(7)}  ${summary}`);
}
