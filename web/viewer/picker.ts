import {
  FloatType,
  type Object3D,
  type PerspectiveCamera,
  type Scene,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';

import type { Pick } from './drawables.ts';
import { GAP, type Surroundings } from './layer.ts';

/** How many pixels a pick may miss by. */
const REACH = 7;
const SIDE = 2 * REACH + 1;
const PICK_LAYER = 1;

export interface Spot {
  x: number;
  y: number;
  /** Of the pane. */
  width: number;
  height: number;
}

function nearestToCentre(pixels: Float32Array): Pick | undefined {
  let pick: Pick | undefined;
  let least = Infinity;
  for (let i = 0; i < SIDE * SIDE; i++) {
    const [x, y, z, value] = pixels.subarray(4 * i, 4 * i + 4);
    const distance = Math.hypot((i % SIDE) - REACH, Math.floor(i / SIDE) - REACH);
    if (distance >= least || (x === 0 && y === 0 && z === 0)) continue;
    least = distance;
    pick = { position: [x, y, z], value: value < GAP / 2 ? NaN : value };
  }
  return pick;
}

/** Finds what is under the pointer by drawing positions, in place of colours, into a few pixels. */
export class Picker {
  private readonly target = new WebGLRenderTarget(SIDE, SIDE, { type: FloatType });

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly uniforms: Surroundings['uniforms'],
  ) {}

  pick(scene: Scene, seenBy: PerspectiveCamera, { x, y, width, height }: Spot): Pick | undefined {
    const camera = seenBy.clone();
    camera.setViewOffset(width, height, x - SIDE / 2, y - SIDE / 2, SIDE, SIDE);
    camera.layers.set(PICK_LAYER);
    scene.traverse((object: Object3D) => {
      if (object.userData.pickable) object.layers.enable(PICK_LAYER);
      else object.layers.disable(PICK_LAYER);
    });

    const pixels = new Float32Array(4 * SIDE * SIDE);
    this.uniforms.picking.value = true;
    this.renderer.setRenderTarget(this.target);
    this.renderer.render(scene, camera);
    this.renderer.readRenderTargetPixels(this.target, 0, 0, SIDE, SIDE, pixels);
    this.renderer.setRenderTarget(null);
    this.uniforms.picking.value = false;
    return nearestToCentre(pixels);
  }

  dispose(): void {
    this.target.dispose();
  }
}
