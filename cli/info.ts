import type { Source } from '../library/input.ts';
import { type Session, Turn } from '../library/session.ts';
import type { OpenedModel, OpenedScan } from '../shared/io/open.ts';
import { methods } from '../shared/options.ts';
import { formatMeasure } from '../shared/verdict.ts';
import { formatCount } from '../shared/wording.ts';
import type { InfoCommand } from './arguments.ts';
import { clearBar, printable, progressBar } from './terminal.ts';

function describe(opened: OpenedScan | OpenedModel): [name: string, value: string | undefined][] {
  if (opened.kind === 'model') {
    return [
      ['model', { ...methods.labels, cad: 'CAD' }[opened.method]],
      ['diameter', formatMeasure(opened.frame.diameter, opened.unit)],
      ['tolerance', opened.tolerance ? formatMeasure(opened.tolerance, opened.unit) : undefined],
    ];
  }
  const { format, input, unit, table, notes } = opened;
  return [
    ['format', format],
    ['points', formatCount(input.points)],
    ['min', input.min.join(' ')],
    ['max', input.max.join(' ')],
    ['unit', unit],
    ['columns', table?.roles.join()],
    ['fields', input.fields.join(', ')],
    ...notes.map((note): [string, string] => ['note', note]),
  ];
}

export async function info(
  session: Session,
  source: Source,
  { settings, json }: InfoCommand,
): Promise<void> {
  const opened = await new Turn(session, progressBar).read(source, settings.columns);
  const lines = describe(opened).flatMap(([name, value]) => (value ? name.padEnd(10) + value : []));
  clearBar();
  console.log(json ? JSON.stringify(opened, undefined, 2) : printable(lines.join('\n')));
}
