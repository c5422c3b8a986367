// Files that came together, in an archive, a folder or one drop: which are scans, and which serve those.
import { counted } from '../wording.ts';
import type { Source } from './source.ts';

interface Located {
  path: string;
}

export interface Entry extends Located {
  size: number;
  open(): Source;
}

/** The fullest kinds first. An export that holds one scan in several formats is read in the first. */
const SCAN_KINDS = [
  'e57',
  'ptx',
  'las laz',
  'ply',
  'pcd',
  'glb gltf',
  'usdz usdc usda usd',
  'obj',
  '3mf',
  'vtp vtk vtu vts',
  'off',
  'stl',
  'splat',
  'npz npy',
  'pts xyz asc',
  'zip',
  'csv tsv',
  'bin',
  'txt',
].map((kind) => kind.split(' '));

export function extensionOf(path: string): string {
  return /\.([^./]*?)(\.gz)?$/.exec(path.toLowerCase())?.[1] ?? '';
}

/** Whether a file among `all` is only there for another to refer to. */
export function isCompanion(path: string, all: string[]): boolean {
  const holds = (pattern: RegExp) => all.some((other) => pattern.test(extensionOf(other)));
  if (extensionOf(path) === 'bin') return holds(/^gltf$/);
  return (
    /^(mtl|png|jpe?g|webp|ktx2|tiff?)$/.test(extensionOf(path)) && holds(/^(obj|gl..?|usd.?)$/)
  );
}

/** An archive's scans, in the order of their names, and other files that might have been scans. */
export function chooseScans<Item extends Located>(
  entries: Item[],
): Record<'chosen' | 'passed', Item[]> {
  const paths = entries.map(({ path }) => path);
  const kindOf = ({ path }: Located) =>
    SCAN_KINDS.findIndex((kind) => kind.includes(extensionOf(path)));
  const candidates = entries.filter(
    (entry) =>
      kindOf(entry) >= 0 &&
      !isCompanion(entry.path, paths) &&
      !/(^|\/)(readme|licen[cs]e|cameras|images|frames|rigs)\.(txt|bin)$/i.test(entry.path),
  );
  const best = candidates.reduce((least, entry) => Math.min(least, kindOf(entry)), Infinity);
  const padded = ({ path }: Located) => path.replace(/\d+/g, (digits) => digits.padStart(12, '0'));
  return {
    chosen: candidates
      .filter((entry) => kindOf(entry) === best)
      .sort((a, b) => (padded(a) < padded(b) ? -1 : 1)),
    passed: candidates.filter((entry) => kindOf(entry) !== best),
  };
}

/** Tells the user what was passed over, if anything. */
export function noteOnChoice(
  container: string,
  chosen: Located[],
  passed: Located[],
): string | undefined {
  if (passed.length === 0) return undefined;
  return (
    `Read ${counted(chosen.length, 'file')} of ${container}, such as ${chosen[0].path}, ` +
    `and left ${passed.length} of other formats, such as ${passed[0].path}.`
  );
}

/** As files write them: from Windows too, and with "." and "..". */
export function pathParts(path: string): string[] {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return parts;
}

/** Finds what the file at `from` refers to. Paths go stale, so the name alone is enough. */
export function neighboursIn(entries: Entry[], from: string): Source['neighbour'] {
  const key = (path: string) => pathParts(path.toLowerCase());
  return (path) => {
    const wanted = key(`${from}/../${path}`);
    return (
      entries.find((entry) => key(entry.path).join('/') === wanted.join('/')) ??
      entries.find((entry) => key(entry.path).at(-1) === wanted.at(-1))
    )?.open();
  };
}
