// Writes the result as one file, or as one for each body.
import { type Placement, writeFile } from '../library/output.ts';
import type { Result } from '../library/pipeline.ts';
import type { Turn } from '../library/session.ts';
import type { Format, WrittenFile } from '../shared/io/save.ts';
import type { ReconstructCommand } from './arguments.ts';
import { checkWritable, writeWhole } from './files.ts';

export interface Written extends Omit<WrittenFile, 'bytes'> {
  files: string[];
}

/** "part.stl" gives "part-1.stl" for the first. */
function bodyPath(path: string, body: number): string {
  return path.replace(/\.[^.]*$/, (ending) => `-${body + 1}${ending}`);
}

export async function writeOutput(
  turn: Turn,
  { scans, output, report, split, up, section }: ReconstructCommand,
  format: Format,
  result: Result,
  placement: Placement,
): Promise<Written> {
  const files = split ? result.bodies.map((_, body) => bodyPath(output, body)) : [output];
  for (const path of files) checkWritable(path, report ? [...scans, report] : scans);

  const written: Omit<WrittenFile, 'bytes'>[] = [];
  for (const [body, path] of files.entries()) {
    const request = { format, up, section, ...(split && { body }) };
    const { bytes, ...about } = await writeFile(turn, result, request, placement);
    writeWhole(path, bytes);
    written.push(about);
  }
  return { ...written[0], files, notes: [...new Set(written.flatMap(({ notes }) => notes))] };
}
