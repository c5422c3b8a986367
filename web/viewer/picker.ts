// Finds what the eye sees at a spot, by drawing the same scene through the same camera into a few
// pixels, with numbers in place of colours. The ruler, the probe and every click ask here.
import {
  FloatType,
  type Material,
  NoBlending,
  NormalBlending,
  type Plane,
  type Ray,
  Raycaster,
  type Scene,
  Vector2,
  Vector3,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';

import type { Vector } from '../../shared/stages.ts';
import type { ViewCamera } from './camera-rig.ts';
import { GAP, PASS, type Surroundings } from './layer.ts';

/** How many pixels a pick may miss by. */
export const REACH = 10;
const SIDE = 2 * REACH + 1;
/** How far a place may lie behind what is drawn beside it, in pixels' widths, and count as seen. */
const DEPTH_SLACK = 3;

/** In CSS pixels, from the pane's top left corner. */
export interface Spot {
  x: number;
  y: number;
  /** Of the pane. */
  width: number;
  height: number;
}

export interface Hit {
  position: Vector;
  /** Missing on a point, and on a section's cap. */
  triangle: number | undefined;
}

export interface Sight {
  /** What is nearest to the spot. */
  hit: Hit | undefined;
  /** From the eye through the spot. */
  ray: Ray;
  /** How far from the spot a place appears. Infinite if it is hidden, cut away or out of reach. */
  pixelsTo(place: Vector3): number;
}

/** Four numbers for each pixel round a spot, row by row from the bottom. The last is 0 if empty. */
class Pixels {
  constructor(private readonly numbers: Float32Array) {}

  at(right: number, up: number): Float32Array | undefined {
    if (Math.max(Math.abs(right), Math.abs(up)) > REACH) return undefined;
    const start = 4 * ((up + REACH) * SIDE + right + REACH);
    return this.numbers.subarray(start, start + 4);
  }

  nearestToCentre(): Float32Array | undefined {
    let [nearest, least]: [Float32Array | undefined, number] = [undefined, Infinity];
    for (let up = -REACH; up <= REACH; up++) {
      for (let right = -REACH; right <= REACH; right++) {
        const [pixel, distance] = [this.at(right, up), Math.hypot(right, up)];
        if (pixel?.[3] && distance < least) [nearest, least] = [pixel, distance];
      }
    }
    return nearest;
  }
}

function sightOf(pixels: Pixels, camera: ViewCamera, section: Plane, spot: Spot): Sight {
  const { x, y, width, height } = spot;
  const pointer = new Vector2((2 * x) / width - 1, 1 - (2 * y) / height);
  const caster = new Raycaster();
  caster.setFromCamera(pointer, camera);
  const depthOf = (place: Vector3) => -place.clone().applyMatrix4(camera.matrixWorldInverse).z;

  function pixelsTo(place: Vector3): number {
    const seen = place.clone().project(camera);
    const [right, up] = [((seen.x - pointer.x) * width) / 2, ((seen.y - pointer.y) * height) / 2];
    const distance = Math.hypot(right, up);
    if (!(distance <= REACH) || Math.abs(seen.z) > 1) return Infinity;
    const pixel = place.distanceTo(seen.setX(seen.x + 2 / width).unproject(camera));
    if (section.distanceToPoint(place) < -pixel / 10) return Infinity;
    const shows = (drawn: Float32Array | undefined) =>
      drawn &&
      (!drawn[3] || depthOf(new Vector3().fromArray(drawn)) > depthOf(place) - DEPTH_SLACK * pixel);
    const isSeen = [-1, 0, 1].some((across) =>
      [-1, 0, 1].some((down) =>
        shows(pixels.at(Math.round(right) + across, Math.round(up) + down)),
      ),
    );
    return isSeen ? distance : Infinity;
  }

  const nearest = pixels.nearestToCentre();
  const hit = nearest && {
    position: [...nearest.subarray(0, 3)] as Vector,
    triangle: nearest[3] > 0 ? nearest[3] - 1 : undefined,
  };
  return { hit, ray: caster.ray, pixelsTo };
}

export class Picker {
  private readonly target = new WebGLRenderTarget(SIDE, SIDE, {
    type: FloatType,
    stencilBuffer: true,
  });

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly surroundings: Surroundings,
  ) {}

  look(scene: Scene, camera: ViewCamera, spot: Spot): Sight {
    const pixels = this.draw(PASS.place, scene, camera, spot);
    return sightOf(pixels, camera.clone(), this.surroundings.section, spot);
  }

  /** The colour map's value, as a share of its range. */
  read(scene: Scene, camera: ViewCamera, spot: Spot): number | undefined {
    const share = this.draw(PASS.value, scene, camera, spot).nearestToCentre()?.[0];
    return share !== undefined && share > GAP / 2 ? share : undefined;
  }

  dispose(): void {
    this.target.dispose();
  }

  private draw(pass: number, scene: Scene, camera: ViewCamera, spot: Spot): Pixels {
    const { renderer, target } = this;
    const { uniforms } = this.surroundings;
    const translucent: Material[] = [];
    scene.traverse((object) => {
      const { material } = object as { material?: Material };
      if (material?.transparent && object.layers.isEnabled(pass)) translucent.push(material);
    });
    const setBlended = (blended: boolean) => {
      for (const material of translucent)
        material.setValues({
          blending: blended ? NormalBlending : NoBlending,
          depthWrite: !blended,
        });
    };

    // The whole pane's viewport, moved so that the spot falls on the target's centre.
    const { x, y, width, height } = spot;
    target.viewport.set(REACH - Math.floor(x), REACH - Math.floor(height - y), width, height);
    const numbers = new Float32Array(4 * SIDE * SIDE);
    setBlended(false);
    camera.layers.set((uniforms.pass.value = pass));
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);
    renderer.readRenderTargetPixels(target, 0, 0, SIDE, SIDE, numbers);
    renderer.setRenderTarget(null);
    camera.layers.set((uniforms.pass.value = PASS.colour));
    setBlended(true);
    return new Pixels(numbers);
  }
}
