import { scaledViews } from '../shared/prepare.ts';
import type { ResultReport } from '../shared/report.ts';
import type { Cleaning } from '../shared/stages.ts';
import type { Finding } from '../shared/verdict.ts';
import { type Placement, transformOf } from './output.ts';
import type { Result } from './pipeline.ts';

function scanFigures({ strays, ...figures }: Cleaning): ResultReport['scan'] {
  Reflect.deleteProperty(figures, 'seconds');
  return { ...figures, setAside: strays.length };
}

export function reportOf(
  { scan, settings, cleaning, stages, shape, bodies, deviation }: Result,
  placement: Placement,
  findings: Finding[],
  seconds: ResultReport['seconds'],
): ResultReport {
  const texts = (wanted: Finding['tone']) =>
    findings.flatMap(({ tone, text }) => (tone === wanted ? text : []));
  return {
    input: scan.info?.input,
    unit: settings.unit,
    scan: cleaning && scanFigures(cleaning),
    ...stages,
    shape,
    bodies,
    views: settings.align ? scan.prepared && scaledViews(scan.prepared, settings.scale) : undefined,
    output: { unit: placement.toUnit ?? placement.unit, transform: transformOf(placement) },
    deviation,
    seconds,
    threads: scan.threads,
    notes: texts('note'),
    warnings: texts('warning'),
  };
}
