import {
  type Camera,
  type WebGLRenderer,
  Color,
  DataTexture,
  LinearFilter,
  type Object3D,
  type Plane,
} from 'three';

import type { ColourMap, Drawable } from './drawables.ts';
import { type PaletteName, PALETTES } from './palettes.ts';

/** Creates, updates and disposes the three.js objects of one drawable. */
export interface Layer<Kind extends Drawable = Drawable> {
  readonly object: Object3D;
  /** Called when one of the drawable's arrays, or its map's range, is another than before. */
  rebuild(drawable: Kind): void;
  restyle(drawable: Kind): void;
  /** Draws what the layer needs before its pane, of this size in CSS pixels, is drawn. */
  prepare?(renderer: WebGLRenderer, camera: Camera, width: number, height: number): void;
  /** While the camera is dragged, speed counts for more than detail. */
  setMoving?(moving: boolean): void;
  dispose(): void;
}

/**
 * What a fragment is written as: its colour, its position and triangle, or its map's value. Each is
 * also the three.js layer of the objects that take part.
 */
export const PASS = { colour: 0, place: 1, value: 2 };

export function setPasses(object: Object3D, passes: { place: boolean; value: boolean }): void {
  object.layers.set(PASS.colour);
  if (passes.place) object.layers.enable(PASS.place);
  if (passes.value) object.layers.enable(PASS.value);
}

/** What all layers of a viewer share. */
export interface Surroundings {
  section: Plane;
  uniforms: {
    pass: { value: number };
    /** The size on the screen of a unit length: in perspective, at a unit distance. */
    pixelsPerUnit: { value: number };
    pixelRatio: { value: number };
  };
}

function paletteTexture(name: PaletteName): DataTexture {
  const bytes = PALETTES[name].flatMap((stop) => [
    ...new Color(stop).toArray().map((channel) => Math.round(255 * channel)),
    255,
  ]);
  const texture = new DataTexture(Uint8Array.from(bytes), PALETTES[name].length, 1);
  texture.magFilter = texture.minFilter = LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

const textures: Partial<Record<PaletteName, DataTexture>> = {};

/** Shaders cannot be trusted with NaN, so a gap is a value far below every range. */
export const GAP = -1e30;

/** The uniforms of shaders/paint.glsl. */
export class Paint {
  readonly uniforms = {
    baseColour: { value: new Color() },
    tinted: { value: false },
    mapped: { value: false },
    palette: { value: null as DataTexture | null },
  };

  set({ colour, colours, map }: { colour: string; colours?: Uint8Array; map?: ColourMap }): void {
    this.uniforms.baseColour.value.set(colour);
    this.uniforms.tinted.value = !!colours;
    this.uniforms.mapped.value = !!map;
    if (!map) return;
    this.uniforms.palette.value = textures[map.palette] ??= paletteTexture(map.palette);
  }
}

/** The `width` numbers of each index, in the order of the indices. */
export function gather<Numbers extends Float32Array | Uint8Array>(
  source: Numbers,
  width: number,
  indices: ArrayLike<number>,
): Numbers {
  const gathered = new (source.constructor as new (length: number) => Numbers)(
    width * indices.length,
  );
  for (let i = 0; i < indices.length; i++) {
    for (let k = 0; k < width; k++) gathered[width * i + k] = source[width * indices[i] + k];
  }
  return gathered;
}

/** In single precision, a narrow range far from zero would have too few values to interpolate. */
export function sharesOf({ values, low, high }: ColourMap): Float32Array {
  const share = (value: number) => (high > low ? (value - low) / (high - low) : 0.5);
  return values.map((value) => (Number.isNaN(value) ? GAP : share(value)));
}
