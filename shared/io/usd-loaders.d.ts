// The parts of three.js's USD loader that usd.ts uses. They come with no types.
declare module 'three/addons/loaders/usd/*' {
  import type { Group, Object3D, Texture } from 'three';

  export type Attributes = Partial<Record<string, ArrayLike<number>>>;

  export interface Layer {
    specsByPath: Partial<Record<string, { fields: Record<string, unknown> }>>;
  }

  export class USDAParser {
    parseData(text: string): Layer;
  }

  export class USDCParser {
    parseData(buffer: ArrayBuffer): Layer;
  }

  export class USDComposer {
    compose(root: Layer, assets: Record<string, Layer>): Group;
    applyTransform: (object: Object3D, fields: object, attributes?: Attributes) => void;
    _loadTexture: (path: string) => Texture;
  }
}
