import { FORMAT_NAMES } from '../shared/io/save.ts';
import { toggle } from '../shared/option-kinds.ts';
import {
  formatOption,
  OPTION_NAMES,
  type OptionName,
  OPTIONS,
  stages,
  upAxes,
} from '../shared/options.ts';
import { sectionPlane } from '../shared/planes.ts';
import { COMPARE_OPTIONS, spellFlag } from './arguments.ts';

function entry(flag: string, help: string): string {
  const lines = help.match(/\S.{0,71}(?=\s|$)/g) ?? [];
  return [`  ${flag}`.trimEnd(), ...lines.map((line) => `        ${line}`)].join('\n');
}

function optionEntry(name: OptionName): string {
  const { kind, help, method, default: value } = OPTIONS[name];
  const flag = `${spellFlag(name)} ${kind.syntax}`;
  if (value === false) return entry(flag, help);
  if (kind === toggle) return entry(flag, `Do not ${help[0].toLowerCase()}${help.slice(1)}`);
  const fallback = value === undefined ? '' : ` Default: ${formatOption(name, value)}.`;
  return entry(flag, help + (method ? ` Only for ${method}.` : '') + fallback);
}

export function helpText(): string {
  return `Turns a raw 3D scan into a watertight solid with a smooth surface.

Usage:
  alphasolid [serve] [--port N]
        Serves the app on this machine, and prints its address.
  alphasolid info SCAN... [--json] [--columns LIST]
        Says what the files hold.
  alphasolid reconstruct SCAN... -o OUT.{${FORMAT_NAMES.join()}}
        Several files are one scan. A model (.json) is converted.
  alphasolid compare SCAN... --reference MESH [--in-place] [--json]
        Aligns the scan with the mesh, unless it is in place, and says how
        far its points lie. It also takes these options of reconstruct:
${entry('', COMPARE_OPTIONS.map((name) => spellFlag(name)).join(' ')).slice(1)}

Options of reconstruct:
${[
  entry(
    `--stage ${stages.syntax}`,
    'The stage to write. Default: cad for STEP, DXF and SVG, and else surface.',
  ),
  ...OPTION_NAMES.map(optionEntry),
  entry(`--up ${upAxes.syntax}`, "The scan's upward axis. Default: y for glTF and USD, else z."),
  entry(
    `--section ${sectionPlane.syntax}`,
    "For DXF and SVG: the plane, in the file's coordinates. Default: z, through the middle.",
  ),
  entry('--split', 'Write a file for each body, the largest first: OUT-1.stl and so on.'),
  entry('--threads N', 'The result is the same on any number. Default: one for each core.'),
  entry('--report FILE', 'Write the figures as JSON.'),
].join('\n')}`;
}
