// Writes the result: where the options place it, and as one file or one for each body.
import { standingMotion } from '../shared/bodies.ts';
import type { Engine } from '../shared/engine/engine.ts';
import { type SaveRequest, writeResult, type WrittenFile } from '../shared/io/save.ts';
import { inScanUnits } from '../shared/lengths.ts';
import { DEFAULT_SETTINGS } from '../shared/options.ts';
import type { Report } from '../shared/report.ts';
import type { StageRequest, Vector } from '../shared/stages.ts';
import type { ReconstructCommand } from './arguments.ts';
import { checkWritable, writeWhole } from './files.ts';
import { progressBar } from './terminal.ts';

const IDENTITY = Array.from({ length: 16 }, (_, i) => Number(i % 5 === 0));

/** "part.stl" gives "part-1.stl" for the first. */
function bodyPath(path: string, body: number): string {
  return path.replace(/\.[^.]*$/, (ending) => `-${body + 1}${ending}`);
}

interface Result {
  bodies: number;
  /** Towards the table that it stood on. */
  down: Vector | undefined;
}

export async function writeOutput(
  engine: Engine,
  { scans, output, report, split }: ReconstructCommand,
  request: SaveRequest & StageRequest,
  { bodies, down }: Result,
): Promise<Omit<WrittenFile, 'bytes'> & Pick<Report, 'output'>> {
  // A model keeps its scan's coordinates.
  const settings =
    request.format === 'json'
      ? { ...DEFAULT_SETTINGS, unit: request.settings.unit }
      : request.settings;
  const motion =
    settings.orient || settings.down
      ? standingMotion(engine, request, settings.down ?? down)
      : undefined;
  const files = split
    ? Array.from({ length: bodies }, (_, body) => bodyPath(output, body))
    : [output];
  for (const path of files) checkWritable(path, report ? [...scans, report] : scans);

  const written: Omit<WrittenFile, 'bytes'>[] = [];
  for (const [body, path] of files.entries()) {
    const { bytes, ...about } = await writeResult(
      engine,
      { ...request, motion, ...(split && { body }) },
      progressBar,
    );
    writeWhole(path, bytes);
    written.push(about);
  }
  const scale = 1 / inScanUnits(settings.toUnit, settings.unit);
  const transform = (motion ?? IDENTITY).map((x, i) => (i < 12 ? scale * x : x));
  return {
    ...written[0],
    notes: [...new Set(written.flatMap(({ notes }) => notes))],
    output: { files, unit: settings.toUnit ?? settings.unit, transform },
  };
}
