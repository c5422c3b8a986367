import { type Camera, Scene, type WebGLRenderer } from 'three';

import type { Drawable, Picture } from './drawables.ts';
import type { Layer, Surroundings } from './layer.ts';
import { LinesLayer } from './lines-layer.ts';
import { MeshLayer } from './mesh-layer.ts';
import { PointsLayer } from './points-layer.ts';

const LAYERS = { mesh: MeshLayer, points: PointsLayer, lines: LinesLayer };

type Properties = Map<string, unknown>;

/** A drawable's properties, with those of its colour map and its grid among them. */
function propertiesOf(drawable: Drawable): Properties {
  const map = 'map' in drawable && drawable.map;
  const grid = 'grid' in drawable && drawable.grid;
  return new Map(Object.entries({ ...drawable, ...map, ...grid, map: undefined }));
}

/** The names of the properties that differ. */
function differences(before: Properties, after: Properties): string[] {
  const names = new Set([...before.keys(), ...after.keys()]);
  return [...names].filter((name) => before.get(name) !== after.get(name));
}

/** One scene, kept in step with a picture. */
export class Pane {
  readonly scene = new Scene();
  private readonly layers = new Map<string, { layer: Layer; properties: Properties }>();

  constructor(private readonly surroundings: Surroundings) {}

  /** Says whether anything changed. */
  show(picture: Picture): boolean {
    const wanted = new Map<string, Drawable>();
    for (const [name, drawable] of Object.entries(picture)) {
      if (drawable) wanted.set(`${drawable.kind} ${name}`, drawable);
    }
    const stale = [...this.layers].filter(([key]) => !wanted.has(key));
    for (const [key, { layer }] of stale) {
      layer.object.removeFromParent();
      layer.dispose();
      this.layers.delete(key);
    }
    const updated = [...wanted].filter(([key, drawable]) => this.update(key, drawable));
    return stale.length + updated.length > 0;
  }

  prepare(renderer: WebGLRenderer, camera: Camera, width: number, height: number): void {
    for (const { layer } of this.layers.values()) layer.prepare?.(renderer, camera, width, height);
  }

  setMoving(moving: boolean): void {
    for (const { layer } of this.layers.values()) layer.setMoving?.(moving);
  }

  private update(key: string, drawable: Drawable): boolean {
    const known = this.layers.get(key);
    const properties = propertiesOf(drawable);
    const before = known?.properties ?? new Map<string, unknown>();
    const changed = differences(before, properties);
    if (changed.length === 0) return false;
    const layer: Layer = known?.layer ?? new LAYERS[drawable.kind](this.surroundings);
    const fillsBuffer = (name: string) =>
      ['low', 'high'].includes(name) ||
      ArrayBuffer.isView(before.get(name) ?? properties.get(name));
    if (changed.some(fillsBuffer)) layer.rebuild(drawable);
    layer.restyle(drawable);
    if (!known) this.scene.add(layer.object);
    this.layers.set(key, { layer, properties });
    return true;
  }
}
