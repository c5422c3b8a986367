import {
  BackSide,
  type BufferGeometry,
  Color,
  DecrementWrapStencilOp,
  FrontSide,
  Group,
  IncrementWrapStencilOp,
  Mesh,
  MeshBasicMaterial,
  NotEqualStencilFunc,
  type Plane,
  PlaneGeometry,
  ShaderMaterial,
  type Side,
  type StencilOp,
  Vector3,
} from 'three';

import { COLOURS } from './colours.ts';
import { setPasses, type Surroundings } from './layer.ts';
import fragmentShader from './shaders/cap.frag?raw';
import vertexShader from './shaders/cap.vert?raw';
import passesShader from './shaders/passes.glsl?raw';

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
    new ShaderMaterial({
      vertexShader,
      fragmentShader: passesShader + fragmentShader,
      stencilWrite: true,
      stencilFunc: NotEqualStencilFunc,
    }),
  );

  constructor({ section, uniforms }: Surroundings) {
    this.lid.material.uniforms = { pass: uniforms.pass, colour: { value: new Color(COLOURS.cap) } };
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
    for (const mesh of this.object.children) setPasses(mesh, { place: true, value: true });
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
