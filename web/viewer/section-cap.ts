import {
  BackSide,
  type BufferGeometry,
  DecrementWrapStencilOp,
  FrontSide,
  Group,
  IncrementWrapStencilOp,
  Mesh,
  MeshBasicMaterial,
  NotEqualStencilFunc,
  type Plane,
  PlaneGeometry,
  type Side,
  type StencilOp,
  Vector3,
} from 'three';

import { COLOURS } from './colours.ts';

const CAP_SIZE = 8;
const FACING = new Vector3(0, 0, -1);

function counter(
  section: Plane,
  side: Side,
  step: StencilOp,
): Mesh<BufferGeometry, MeshBasicMaterial> {
  const material = new MeshBasicMaterial({
    side,
    clippingPlanes: [section],
    colorWrite: false,
    depthWrite: false,
    depthTest: false,
    stencilWrite: true,
    stencilZPass: step,
  });
  const mesh = new Mesh<BufferGeometry, MeshBasicMaterial>(undefined, material);
  mesh.frustumCulled = false;
  return mesh;
}

/**
 * Closes the cut through a solid. Where the plane lies inside it, a ray meets one more back face
 * than front faces, and the stencil buffer counts them.
 */
export class SectionCap {
  readonly object = new Group();
  private readonly counters;
  private readonly lid = new Mesh(
    new PlaneGeometry(CAP_SIZE, CAP_SIZE),
    new MeshBasicMaterial({
      color: COLOURS.cap,
      stencilWrite: true,
      stencilFunc: NotEqualStencilFunc,
    }),
  );

  constructor(section: Plane) {
    this.counters = [
      counter(section, BackSide, IncrementWrapStencilOp),
      counter(section, FrontSide, DecrementWrapStencilOp),
    ];
    this.lid.renderOrder = 1;
    this.lid.frustumCulled = false;
    this.lid.onBeforeRender = () => {
      section.coplanarPoint(this.lid.position);
      this.lid.quaternion.setFromUnitVectors(FACING, section.normal);
      this.lid.updateMatrixWorld();
    };
    this.object.add(...this.counters, this.lid);
  }

  /** The geometry stays its owner's to dispose. */
  setGeometry(geometry: BufferGeometry): void {
    for (const mesh of this.counters) mesh.geometry = geometry;
  }

  dispose(): void {
    for (const mesh of [...this.counters, this.lid]) mesh.material.dispose();
    this.lid.geometry.dispose();
  }
}
