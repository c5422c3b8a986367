import {
  BufferAttribute,
  BufferGeometry,
  type Camera,
  Points,
  ShaderMaterial,
  type WebGLRenderer,
} from 'three';

import type { PointsDrawable } from './drawables.ts';
import { EyeDome } from './eye-dome.ts';
import { gather, type Layer, Paint, setPasses, sharesOf, type Surroundings } from './layer.ts';
import paintShader from './shaders/paint.glsl?raw';
import passesShader from './shaders/passes.glsl?raw';
import fragmentShader from './shaders/points.frag?raw';
import vertexShader from './shaders/points.vert?raw';

/** What a laptop's built-in graphics draw sixty times a second. */
const MOST_WHILE_MOVING = 1_000_000;

/** An even choice of that many indices, in rising order. */
function thinnedIndex(count: number): BufferAttribute {
  const indices = new Uint32Array(MOST_WHILE_MOVING);
  for (let i = 0; i < indices.length; i++) {
    indices[i] = Math.floor(((i + Math.random()) * count) / indices.length);
  }
  return new BufferAttribute(indices, 1);
}

export class PointsLayer implements Layer<PointsDrawable> {
  readonly object: Points<BufferGeometry, ShaderMaterial>;
  private readonly paint = new Paint();
  private readonly style = {
    size: { value: 0 },
    leastPixels: { value: 1 },
    seenThrough: { value: 0 },
  };
  private readonly eyeDome = new EyeDome();
  private thinned: BufferAttribute | null = null;

  constructor({ section, uniforms }: Surroundings) {
    const material = new ShaderMaterial({
      vertexShader: passesShader + paintShader + vertexShader,
      fragmentShader,
      uniforms: { ...uniforms, ...this.paint.uniforms, ...this.style, ...this.eyeDome.uniforms },
      clipping: true,
      clippingPlanes: [section],
    });
    this.object = new Points(new BufferGeometry(), material);
    this.object.frustumCulled = false;
  }

  rebuild({ positions, indices, colours, map }: PointsDrawable): void {
    const attribute = (numbers: Float32Array | Uint8Array, width: number) =>
      new BufferAttribute(
        indices ? gather(numbers, width, indices) : numbers,
        width,
        numbers instanceof Uint8Array,
      );
    const geometry = new BufferGeometry();
    geometry.setAttribute('position', attribute(positions, 3));
    if (colours) geometry.setAttribute('tint', attribute(colours, 3));
    if (map) geometry.setAttribute('share', attribute(sharesOf(map), 1));
    this.disposeGeometry();
    this.object.geometry = geometry;
    const { count } = geometry.attributes.position;
    this.thinned = count > MOST_WHILE_MOVING ? thinnedIndex(count) : null;
  }

  restyle(drawable: PointsDrawable): void {
    const { marker = false, shaded = false } = drawable;
    this.paint.set(drawable);
    this.style.size.value = drawable.size;
    this.style.leastPixels.value = drawable.leastPixels;
    this.style.seenThrough.value = drawable.seenThrough ?? 0;
    this.eyeDome.uniforms.shaded.value = shaded;
    this.object.material.setValues({ depthTest: !marker, transparent: marker });
    this.object.renderOrder = marker ? 3 : 0;
    setPasses(this.object, { place: !marker && !drawable.seenThrough, value: !!drawable.map });
  }

  prepare(renderer: WebGLRenderer, camera: Camera, width: number, height: number): void {
    if (this.eyeDome.uniforms.shaded.value)
      this.eyeDome.drawDepth(renderer, this.object, camera, width, height);
  }

  setMoving(moving: boolean): void {
    this.object.geometry.setIndex(moving ? this.thinned : null);
  }

  dispose(): void {
    this.disposeGeometry();
    this.object.material.dispose();
    this.eyeDome.dispose();
  }

  private disposeGeometry(): void {
    // three.js frees only the index that is attached.
    this.object.geometry.setIndex(this.thinned).dispose();
  }
}
