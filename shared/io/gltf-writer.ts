// The least of GLB that carries meshes from a decoder in TypeScript to the engine.
import { chunkedSource, type Source } from './source.ts';

export interface Primitive {
  positions: ArrayLike<number>;
  /** Of triangles. None for bare points. */
  indices: number[];
  /** Linear, from 0 to 1. */
  colours?: ArrayLike<number> | undefined;
  /** `image` is the path of a neighbour. */
  texture?: { image: string; places: number[] } | undefined;
}

const [UNSIGNED_INT, FLOAT] = [5125, 5126];
const [POINTS, TRIANGLES] = [0, 4];
const TYPES = ['', 'SCALAR', 'VEC2', 'VEC3'];

const encode = (text: string) => new TextEncoder().encode(text);
const word = (value: number) => new Uint8Array(Uint32Array.of(value).buffer);

export class GltfWriter {
  private readonly arrays: Uint8Array[] = [];
  private readonly accessors: object[] = [];
  private readonly meshes: object[] = [];
  private readonly nodes: object[] = [];
  private readonly images: string[] = [];

  /** `matrix` is by columns. */
  add({ positions, indices, colours, texture }: Primitive, matrix: number[]): void {
    if (texture && !this.images.includes(texture.image)) this.images.push(texture.image);
    const primitive = {
      mode: indices.length > 0 ? TRIANGLES : POINTS,
      indices: this.accessor(Uint32Array.from(indices), 1),
      material: texture && this.images.indexOf(texture.image),
      attributes: {
        POSITION: this.accessor(Float32Array.from(positions), 3),
        COLOR_0: colours && this.accessor(Float32Array.from(colours), 3),
        TEXCOORD_0: texture && this.accessor(Float32Array.from(texture.places), 2),
      },
    };
    this.nodes.push({ mesh: this.meshes.push({ primitives: [primitive] }) - 1, matrix });
  }

  finish(name: string): Source {
    let size = 0;
    const { accessors, meshes, nodes, images } = this;
    const json = encode(
      JSON.stringify({
        asset: { version: '2.0' },
        scenes: [{ nodes: [...nodes.keys()] }],
        nodes,
        meshes,
        accessors,
        bufferViews: this.arrays.map(({ byteLength }) => ({
          buffer: 0,
          byteOffset: (size += byteLength) - byteLength,
          byteLength,
        })),
        materials: images.map((_, index) => ({
          pbrMetallicRoughness: { baseColorTexture: { index } },
        })),
        textures: images.map((_, source) => ({ source })),
        images: images.map((path) => ({ uri: encodeURI(path) })),
      }),
    );
    return chunkedSource(name, [
      ...[encode('glTF'), word(2), word(28 + json.length + size)],
      ...[word(json.length), encode('JSON'), json],
      ...[word(size), encode('BIN\0'), ...this.arrays],
    ]);
  }

  private accessor(numbers: Float32Array | Uint32Array, width: number): number {
    this.accessors.push({
      bufferView: this.arrays.push(new Uint8Array(numbers.buffer)) - 1,
      componentType: numbers instanceof Float32Array ? FLOAT : UNSIGNED_INT,
      count: Math.floor(numbers.length / width),
      type: TYPES[width],
    });
    return this.accessors.length - 1;
  }
}
