// What the output's format cannot do with the options that were given.
import { canSplit } from '../library/output.ts';
import { whyIdle } from '../library/plan.ts';
import { InputError } from '../shared/engine/failure.ts';
import type { OpenedModel, OpenedScan } from '../shared/io/open.ts';
import { type Format, FORMATS } from '../shared/io/save.ts';
import type { OptionName } from '../shared/options.ts';
import type { Stage } from '../shared/stages/table.ts';
import { type ReconstructCommand, spellFlag } from './arguments.ts';

type Opened = OpenedScan | OpenedModel;

/** Throws InputError if the output cannot be had. */
export function checkFormat(format: Format, command: ReconstructCommand, opened: Opened): void {
  const method = opened.kind === 'model' ? opened.method : command.settings.method;
  if (format === 'cage.obj' && method !== 'subdivision')
    throw new InputError(
      'Only a subdivision surface has a control cage. Add --method subdivision.',
    );
  if (command.section && !FORMATS[format].isDrawing)
    throw new InputError('A section is saved as a drawing. End the name in .dxf or .svg.');
  if (command.split && !canSplit(format))
    throw new InputError(
      `A .${format} file holds all the bodies. Split them as STL, 3MF, PLY, OBJ or GLB.`,
    );
}

function whyIdleIn(format: Format, name: OptionName): string | undefined {
  if (format === 'json' && ['orient', 'down', 'toUnit'].includes(name))
    return "a model keeps its scan's coordinates";
  if (name === 'fieldTolerance' && !FORMATS[format].holdsFields)
    return `.${format} holds no fields`;
  return undefined;
}

/** A warning for each option that this run cannot use. */
export function idleOptions(
  format: Format,
  { given }: ReconstructCommand,
  opened: Opened,
  stage: Stage,
): string[] {
  return given.flatMap((name) => {
    const why = whyIdle(name, opened, stage) ?? whyIdleIn(format, name);
    return why ? `${spellFlag(name)} has no effect: ${why}.` : [];
  });
}
