// Options that were given, and that this run cannot use.
import { InputError } from '../shared/engine/failure.ts';
import type { OpenedModel, OpenedScan } from '../shared/io/open.ts';
import type { Format } from '../shared/io/save.ts';
import { inScanUnits } from '../shared/lengths.ts';
import { type OptionName, OPTIONS, type Stage, STAGES } from '../shared/options.ts';
import { commandLineFlag, type ReconstructCommand } from './arguments.ts';

export const WITH_FIELDS: Format[] = ['ply', 'obj', 'glb', '3mf', 'json'];

type Command = ReconstructCommand & { stage: Stage };
type Opened = OpenedScan | OpenedModel;

function whyIdle(name: OptionName, command: Command, opened: Opened, format: Format) {
  const { stage } = OPTIONS[name];
  if (format === 'json' && ['orient', 'down', 'toUnit'].includes(name))
    return "a model keeps its scan's coordinates";
  if (opened.kind === 'model')
    return (stage ?? name === 'columns') && 'a model is converted as it was fitted';
  if (name === 'fieldTolerance') {
    if (opened.input.fields.length === 0) return 'the scan has no colour or other field';
    return !WITH_FIELDS.includes(format) && `.${format} holds no fields`;
  }
  const isLater = stage && STAGES.indexOf(stage) > STAGES.indexOf(command.stage);
  return isLater && `the ${command.stage} stage comes before it is used`;
}

/** A warning for each. Throws InputError if the output cannot be had with these options. */
export function idleOptions(command: Command, opened: Opened, format: Format): string[] {
  const method = opened.kind === 'model' ? opened.method : command.settings.method;
  if (format === 'cage.obj' && method !== 'subdivision')
    throw new InputError(
      'Only a subdivision surface has a control cage. Add --method subdivision.',
    );
  const { settings, split } = command;
  if (split && ['step', 'json', 'cage.obj'].includes(format))
    throw new InputError(
      `A .${format} file holds all the bodies. Split them as STL, 3MF, PLY, OBJ or GLB.`,
    );
  for (const unit of [settings.toUnit, settings.tolerance.unit, settings.alpha?.unit])
    inScanUnits(unit, settings.unit ?? opened.unit);
  return command.given.flatMap((name) => {
    const why = whyIdle(name, command, opened, format);
    return why ? `--${commandLineFlag(name)} has no effect: ${why}.` : [];
  });
}
