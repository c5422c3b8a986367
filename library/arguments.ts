// Checks what a program passes to `reconstruct`. It may be JavaScript, so no type is trusted.
import { InputError } from '../shared/engine/failure.ts';
import { checkedCopy } from '../shared/io/point-arrays.ts';
import { toggle } from '../shared/option-kinds.ts';
import type { Options, ScanFile, ScanInput } from './api.ts';
import type { GivenFile, Source } from './input.ts';
import { parsePlan, type Plan, PLAN_NAMES, type PlanName, respell, type Spelling } from './plan.ts';

export const spellOption: Spelling = (name, value) => (value ? `${name}: '${value}'` : name);

export function forProgrammers(text: string): string {
  return respell(text, (name) => ` (the option ${name})`);
}

function textOf(value: Options[PlanName]): string | undefined {
  if (typeof value === 'boolean') return toggle.format(value);
  return value === undefined ? undefined : String(value);
}

/** Throws InputError. */
export function planOf(options: Options): Plan {
  const known: string[] = [...PLAN_NAMES, 'signal', 'onProgress'];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown)
    throw new InputError(`There is no option "${unknown}". Choose from ${known.join(', ')}.`);
  return parsePlan((name) => textOf(options[name]), spellOption);
}

/** How a platform hands a File or a path to its worker. */
export type TakeFile = (file: File | string | URL) => GivenFile | Promise<GivenFile>;

export async function givenFile(file: unknown, take: TakeFile): Promise<GivenFile> {
  if (typeof file === 'string' || file instanceof URL || file instanceof File) return take(file);
  const { name, bytes } = (file ?? {}) as Partial<Extract<ScanFile, { bytes: unknown }>>;
  if (typeof name === 'string' && bytes instanceof Uint8Array)
    return { name, bytes: new Uint8Array(bytes) };
  throw new InputError(
    'The scan must be { positions }, a File, { name, bytes }, a path, or an array of files.',
  );
}

/** Arrays are copied before this returns, so the caller may reuse them. Throws InputError. */
export async function sourceOf(input: ScanInput | undefined, take: TakeFile): Promise<Source> {
  if (input && typeof input === 'object' && 'positions' in input)
    return { kind: 'arrays', arrays: checkedCopy(input) };
  const files: unknown[] = Array.isArray(input) ? input : [input];
  return { kind: 'files', files: await Promise.all(files.map((file) => givenFile(file, take))) };
}
