import { Failure } from './failure.ts';
import type { EngineModule } from './module.ts';

const ARRAY_TYPES = { Uint8Array, Int32Array, Uint32Array, Float32Array, Float64Array };
type ArrayName = keyof typeof ARRAY_TYPES;

/** How a typed array appears in the JSON that the engine reads and writes. */
interface ArrayReference {
  $array: ArrayName;
  address: number;
  length: number;
}

function isReference(value: unknown): value is ArrayReference {
  return typeof value === 'object' && value !== null && '$array' in value;
}

function arrayName(array: ArrayBufferView): ArrayName {
  const name = (Object.keys(ARRAY_TYPES) as ArrayName[]).find(
    (candidate) => array instanceof ARRAY_TYPES[candidate],
  );
  if (!name) throw new TypeError(`the engine takes no ${array.constructor.name}`);
  return name;
}

/** Copies the values of one call into the engine's memory and out of it. */
export class Heap {
  private readonly blocks: number[] = [];

  constructor(private readonly module: EngineModule) {}

  writeText(text: string): number {
    return this.write(new TextEncoder().encode(`${text}\0`));
  }

  writeJson(json: object): number {
    const refer = (array: ArrayBufferView): ArrayReference => {
      const name = arrayName(array);
      return {
        $array: name,
        address: this.write(new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
        length: array.byteLength / ARRAY_TYPES[name].BYTES_PER_ELEMENT,
      };
    };
    return this.writeText(
      JSON.stringify(json, function (this: Record<string, unknown>, key, value: unknown) {
        // The original, because `value` has been through a Node Buffer's toJSON.
        const original = this[key];
        return ArrayBuffer.isView(original) ? refer(original) : value;
      }),
    );
  }

  readText(address: number): string {
    const rest = this.bytesFrom(address);
    // TextDecoder refuses shared memory, hence the copy.
    return new TextDecoder().decode(rest.slice(0, rest.indexOf(0)));
  }

  readJson(address: number): unknown {
    return JSON.parse(this.readText(address), (_, value: unknown) => {
      if (!isReference(value)) return value;
      const Type = ARRAY_TYPES[value.$array];
      const size = value.length * Type.BYTES_PER_ELEMENT;
      return new Type(this.bytesFrom(value.address, size).slice().buffer);
    });
  }

  release(): void {
    for (const block of this.blocks.splice(0)) this.module._free(block);
  }

  private write(bytes: Uint8Array): number {
    const address = this.module._malloc(Math.max(bytes.length, 1)) >>> 0;
    if (address === 0) throw Failure.outOfMemory();
    this.blocks.push(address);
    this.bytesFrom(address, bytes.length).set(bytes);
    return address;
  }

  /** A fresh view each time, since memory may have grown. Addresses past 2 GB arrive negative. */
  private bytesFrom(address: number, length?: number): Uint8Array {
    return new Uint8Array(this.module.memory().buffer, address >>> 0, length);
  }
}
