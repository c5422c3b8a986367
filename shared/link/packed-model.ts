// A fitted model as text for a link. docs/links.md gives the format.
import { zlibSync } from 'fflate';

import { InputError } from '../engine/failure.ts';
import { methods, units } from '../options.ts';
import type { ArrayRecord, ModelRecord } from '../stages/records.ts';
import { readVarints, writeVarints } from './varints.ts';

/** The second added designs and colour. A plain surface keeps to the first, which older pages open. */
const VERSIONS = ['1', '2'];
/** Browsers take longer addresses, but mail and chat programs do not. */
export const MOST_CHARACTERS = 64_000;
const MOST_UNPACKED_BYTES = 4e6;
/** An array may be stored as its differences from this many places before. Zero is no difference. */
const STRIDES = [0, 1, 2, 3, 4];

type Layout = [name: string, length: number, stride: number][];

/** Where a record's arrays lie among the numbers. */
interface Contents {
  /** Each real is a whole number of these. */
  step: number;
  reals: Layout;
  integers: Layout;
}

interface Header extends Contents, Pick<ModelRecord, 'method' | 'frame' | 'unit' | 'tolerance'> {
  fields?: (Contents & { name: string; exact: Record<string, number[]> })[];
}

/** Of a field's range. Its spline's weights are rounded to this, and its few other reals are not. */
const FIELD_STEP = 1 / 64;
const ROUNDED_IN_FIELDS = ['weights', 'coverage'];

const damaged = () =>
  new InputError(
    "This link's model is damaged or cut short. Copy the whole link, or ask for the model file.",
  );
const oversized = () =>
  new InputError("This link's model is too large to open. Ask for the model file.");

/** The differences that compress best. */
function cheapestForm(values: number[]) {
  const forms = STRIDES.map((stride) => {
    const bytes = writeVarints(
      values.map((value, i) => (stride > 0 && i >= stride ? value - values[i - stride] : value)),
    );
    return { stride, bytes, cost: zlibSync(bytes).length };
  });
  return forms.reduce((best, form) => (form.cost < best.cost ? form : best));
}

function toBase64Url(bytes: Uint8Array): string {
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  return Uint8Array.from(binary, (byte) => byte.charCodeAt(0));
}

/** Rounds every real to a multiple of `step`. */
export function packModel(record: ModelRecord, step: number): string {
  const { method, frame, unit, tolerance, fields = [] } = record;
  const body: number[][] = [];
  const layOut = (arrays: [string, Iterable<number>][], quantum: number): Layout =>
    arrays.map(([name, array]) => {
      const values = Array.from(array, (value) => Math.round(value / quantum));
      const { stride, bytes } = cheapestForm(values);
      body.push([...bytes]);
      return [name, values.length, stride];
    });
  const contentsOf = (
    reals: [string, Float64Array][],
    { integers }: ArrayRecord,
    step: number,
  ) => ({
    step,
    reals: layOut(reals, step),
    integers: layOut(Object.entries(integers), 1),
  });
  const surface = contentsOf(Object.entries(record.reals), record, step);
  const header: Header = { method, frame, unit, tolerance, ...surface };
  for (const field of fields) {
    const reals = Object.entries(field.reals);
    const rounded = reals.filter(([name]) => ROUNDED_IN_FIELDS.includes(name));
    const exact = reals.filter((entry) => !rounded.includes(entry));
    (header.fields ??= []).push({
      name: field.name,
      exact: Object.fromEntries(exact.map(([name, values]) => [name, [...values]])),
      ...contentsOf(rounded, field, FIELD_STEP),
    });
  }
  const content = [...new TextEncoder().encode(`${JSON.stringify(header)}\n`), ...body.flat()];
  const version = VERSIONS[method === 'cad' || header.fields ? 1 : 0];
  return `${version}.${toBase64Url(zlibSync(Uint8Array.from(content), { level: 9 }))}`;
}

/** The stream checks the content against its checksum, and a small link cannot fill the memory. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream('deflate'))
    .getReader();
  const content = new Uint8Array(MOST_UNPACKED_BYTES);
  let end = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    if (end + next.value.length > content.length) throw oversized();
    content.set(next.value, end);
    end += next.value.length;
  }
  return content.subarray(0, end);
}

function isSound({ method, frame, unit, step, tolerance = 1, fields = [] }: Header): boolean {
  const [x, y, z] = frame.origin;
  const sizes = [frame.diameter, step, tolerance, ...fields.map((field) => field.step)];
  return (
    (method === 'cad' || Object.hasOwn(methods.labels, method)) &&
    (unit === undefined || Object.hasOwn(units.labels, unit)) &&
    [x, y, z, ...sizes].every(Number.isFinite) &&
    sizes.every((size) => size > 0) &&
    fields.every(
      ({ name, exact }) =>
        typeof name === 'string' && Object.values(exact).flat().every(Number.isFinite),
    )
  );
}

function parseContent(content: Uint8Array): ModelRecord {
  const headerEnd = content.indexOf('\n'.charCodeAt(0));
  const header = JSON.parse(new TextDecoder().decode(content.subarray(0, headerEnd))) as Header;
  const numbers = readVarints(content.subarray(headerEnd + 1));
  const take = <Numbers>(layout: Layout, convert: (values: number[]) => Numbers) =>
    Object.fromEntries(
      layout.map(([name, length, stride]) => {
        const values = numbers.splice(0, length);
        if (values.length !== length || !STRIDES.includes(stride)) throw damaged();
        for (let i = stride; stride > 0 && i < length; i++) values[i] += values[i - stride];
        if (!values.every(Number.isSafeInteger)) throw damaged();
        return [name, convert(values)];
      }),
    );
  const takeRecord = ({ step, reals, integers }: Contents): ArrayRecord => ({
    reals: take(reals, (values) => Float64Array.from(values, (value) => value * step)),
    integers: take(integers, (values) => Int32Array.from(values)),
  });
  const surface = takeRecord(header);
  const fields = header.fields?.map((field) => {
    const { reals, integers } = takeRecord(field);
    for (const [name, values] of Object.entries(field.exact))
      reals[name] = Float64Array.from(values);
    return { name: field.name, reals, integers };
  });
  if (!isSound(header) || numbers.length > 0) throw damaged();
  const { method, frame, unit, tolerance } = header;
  return { method, frame, unit, tolerance, ...surface, fields };
}

/** Throws InputError. */
export async function unpackModel(packed: string): Promise<ModelRecord> {
  if (packed.length > MOST_CHARACTERS) throw oversized();
  const [, version, text] = /^(\d+)\.(.*)$/.exec(packed) ?? [];
  if (!version) throw damaged();
  if (!VERSIONS.includes(version)) {
    throw new InputError(
      'This link was made by another version of Alphasolid. Reload to update, or ask for the model file.',
    );
  }
  try {
    return parseContent(await inflate(fromBase64Url(text)));
  } catch (thrown) {
    throw thrown instanceof InputError ? thrown : damaged();
  }
}
