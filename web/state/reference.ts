// Compares the scan with a reference mesh, and again whenever its points change.
import { compareScan } from '../../library/reference.ts';
import type { Length } from '../../shared/lengths.ts';
import { currentComparison, unitOf } from './derived.ts';
import { filesOf, withOwnCopies } from './file-copies.ts';
import { cancel, enqueue } from './jobs.ts';
import { type Reference, state, update, updateDisplay } from './state.ts';

/** The reference before it stays, unless this one can be used. */
function compare(asked: Pick<Reference, 'files' | 'align'>, isNew: boolean): void {
  cancel('reference');
  enqueue('reference', async (job) => {
    const now = state.peek();
    const { scan, settings } = now;
    if (!scan) return;
    job.announce('Reading the reference');
    const files = filesOf(await withOwnCopies({ kind: 'files', files: asked.files }));
    const { align } = asked;
    const comparison = await compareScan(job, scan, settings, { files, align, withMesh: true });
    const basis = { scan, clean: settings.clean, unit: unitOf(now) };
    const { tolerance } = state.peek().reference ?? {};
    update({ reference: { files, align, tolerance, comparison, basis } });
    if (isNew) updateDisplay({ colouring: 'reference' });
  });
}

export function openReference(files: File[]): void {
  update({ message: undefined });
  if (files.length > 0) compare({ files, align: state.peek().reference?.align ?? true }, true);
}

export function alignReference(align: boolean): void {
  const { reference } = state.peek();
  if (reference) compare({ ...reference, align }, false);
}

export function refreshReference(): void {
  const { reference } = state.peek();
  if (reference && !currentComparison(state.peek())) compare(reference, false);
}

export function setReferenceTolerance(tolerance: Length | undefined): void {
  const { reference } = state.peek();
  if (reference) update({ reference: { ...reference, tolerance } });
}

export function closeReference(): void {
  cancel('reference');
  update({ reference: undefined });
  if (state.peek().display.colouring === 'reference') updateDisplay({ colouring: 'natural' });
}
