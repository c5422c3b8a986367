import { BufferAttribute, BufferGeometry, Group, LineBasicMaterial, LineSegments } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';

import type { LinesDrawable } from './drawables.ts';
import { gather, type Layer, type Surroundings } from './layer.ts';

/** WebGL's own lines are one pixel wide. Wider ones are strips, which cost far more. */
export class LinesLayer implements Layer<LinesDrawable> {
  readonly object = new Group();
  private readonly thin = new LineSegments(new BufferGeometry(), new LineBasicMaterial());
  private readonly wide = new LineSegments2(new LineSegmentsGeometry(), new LineMaterial());

  constructor({ section }: Surroundings) {
    for (const lines of [this.thin, this.wide]) {
      lines.material.clippingPlanes = [section];
      lines.material.transparent = true;
      lines.frustumCulled = false;
      this.object.add(lines);
    }
  }

  rebuild({ positions, edges, pixels }: LinesDrawable): void {
    const ends = edges ? gather(positions, 3, edges) : positions;
    this.wide.visible = pixels > 1 && ends.length > 0;
    this.thin.visible = pixels <= 1;
    const lines = pixels > 1 ? this.wide : this.thin;
    lines.geometry.dispose();
    lines.geometry =
      pixels > 1
        ? new LineSegmentsGeometry().setPositions(ends)
        : new BufferGeometry().setAttribute('position', new BufferAttribute(ends, 3));
  }

  restyle({ colour, pixels, opacity = 1, marker = false }: LinesDrawable): void {
    this.wide.material.linewidth = pixels;
    for (const lines of [this.thin, this.wide]) {
      lines.material.color.set(colour);
      lines.material.opacity = opacity;
      lines.material.depthTest = !marker;
      lines.material.depthWrite = false;
      lines.renderOrder = marker ? 2 : 0;
    }
  }

  dispose(): void {
    for (const lines of [this.thin, this.wide]) {
      lines.geometry.dispose();
      lines.material.dispose();
    }
  }
}
