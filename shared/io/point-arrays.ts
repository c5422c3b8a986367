// Points that a program holds in arrays. The engine reads them as a PLY file that is never stored.
import { InputError } from '../engine/failure.ts';
import { counted } from '../wording.ts';
import type { Source } from './source.ts';

export interface PointArrays {
  /** x, y and z of each point in turn. */
  positions: ArrayLike<number>;
  /** Three for each point. */
  normals?: ArrayLike<number>;
  /** Red, green and blue for each point, from 0 to 255. */
  colours?: ArrayLike<number>;
  /** By name, with one value for each point. NaN is a gap. */
  fields?: Record<string, ArrayLike<number>>;
}

/** An array, and the PLY properties that it holds for each point. */
interface Attribute {
  label: string;
  values: ArrayLike<number>;
  properties: string[];
  type: 'double' | 'uchar';
}

const BYTES = { double: 8, uchar: 1 };

function attributesOf({ positions, normals, colours, fields = {} }: PointArrays): Attribute[] {
  const all: (Attribute | undefined)[] = [
    { label: 'positions', values: positions, properties: ['x', 'y', 'z'], type: 'double' },
    normals && {
      label: 'normals',
      values: normals,
      properties: ['nx', 'ny', 'nz'],
      type: 'double',
    },
    colours && {
      label: 'colours',
      values: colours,
      properties: ['red', 'green', 'blue'],
      type: 'uchar',
    },
    ...Object.entries(fields).map(([name, values]): Attribute => ({
      label: name,
      values,
      properties: [name],
      type: 'double',
    })),
  ];
  return all.filter((attribute) => attribute !== undefined);
}

function isFlat(values: unknown): boolean {
  if (Array.isArray(values)) return values.every((value) => typeof value === 'number');
  return (
    ArrayBuffer.isView(values) &&
    'length' in values &&
    typeof (values as Uint8Array)[0] !== 'bigint'
  );
}

/** A copy, which the caller cannot change. Throws InputError if the arrays do not fit together. */
export function checkedCopy({ positions, normals, colours, fields }: PointArrays): PointArrays {
  const attributes = attributesOf({ positions, normals, colours, fields });
  const names = attributes.flatMap(({ properties }) => properties);
  for (const { label, values, properties } of attributes) {
    if (!isFlat(values))
      throw new InputError(`"${label}" must be a flat array of numbers, such as a Float64Array.`);
    if (positions.length === 0 || positions.length % 3 !== 0)
      throw new InputError(
        `"positions" holds ${counted(positions.length, 'number')}. Give x, y and z for each point.`,
      );
    const points = positions.length / 3;
    if (values.length !== points * properties.length)
      throw new InputError(
        `"${label}" holds ${counted(values.length, 'number')}, and must hold ${properties.length} for each of ${counted(points, 'point')}.`,
      );
  }
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated) throw new InputError(`The name "${repeated}" is taken. Give that field another.`);
  return structuredClone({ positions, normals, colours, fields });
}

/** A property's name is one word, so each field's own goes in the comment that the reader knows. */
function headerOf(attributes: Attribute[], points: number): Uint8Array {
  const properties = attributes.flatMap(({ properties, type }, i) =>
    properties.length > 1
      ? properties.map((name) => `property ${type} ${name}`)
      : [
          `comment full_name field${i} ${encodeURIComponent(properties[0]).replaceAll('_', '%5F')}`,
          `property ${type} field${i}`,
        ],
  );
  const lines = ['ply', 'format binary_little_endian 1.0', `element vertex ${points}`];
  return new TextEncoder().encode([...lines, ...properties, 'end_header\n'].join('\n'));
}

export function arraysSource(arrays: PointArrays): Source {
  const attributes = attributesOf(arrays);
  const points = arrays.positions.length / 3;
  const header = headerOf(attributes, points);
  const rowBytes = attributes.reduce(
    (sum, { properties, type }) => sum + properties.length * BYTES[type],
    0,
  );
  const encodeRows = (first: number, end: number, into: DataView) => {
    for (let point = first, at = 0; point < end; point++) {
      for (const { values, properties, type } of attributes) {
        for (let k = 0; k < properties.length; k++, at += BYTES[type]) {
          const value = values[point * properties.length + k];
          if (type === 'double') into.setFloat64(at, value, true);
          else into.setUint8(at, Math.min(Math.max(Math.round(value), 0), 255));
        }
      }
    }
  };
  return {
    name: 'positions',
    size: header.length + points * rowBytes,
    translated: { format: 'Arrays', yUp: false },
    read(offset, length) {
      const rowAt = (byte: number) => Math.max(byte - header.length, 0) / rowBytes;
      const [first, end] = [Math.floor(rowAt(offset)), Math.ceil(rowAt(offset + length))];
      const piece = new Uint8Array(header.length + (end - first) * rowBytes);
      piece.set(header);
      encodeRows(first, end, new DataView(piece.buffer, header.length));
      const start = offset - first * rowBytes;
      return piece.subarray(start, start + length);
    },
  };
}
