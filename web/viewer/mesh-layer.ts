import {
  BufferAttribute,
  BufferGeometry,
  Color,
  Data3DTexture,
  DoubleSide,
  FrontSide,
  Group,
  HalfFloatType,
  LinearFilter,
  Mesh,
  RGFormat,
  ShaderMaterial,
  Vector3,
} from 'three';

import { COLOURS } from './colours.ts';
import type { MeshDrawable, ValueGrid } from './drawables.ts';
import { gather, type Layer, Paint, setPasses, sharesOf, type Surroundings } from './layer.ts';
import { BANDS } from './palettes.ts';
import { SectionCap } from './section-cap.ts';
import fragmentShader from './shaders/mesh.frag?raw';
import vertexShader from './shaders/mesh.vert?raw';
import paintShader from './shaders/paint.glsl?raw';
import passesShader from './shaders/passes.glsl?raw';

function atCorners(perTriangle: ArrayLike<number>): BufferAttribute {
  const values = new Float32Array(3 * perTriangle.length);
  for (let corner = 0; corner < values.length; corner++) {
    values[corner] = perTriangle[Math.floor(corner / 3)];
  }
  return new BufferAttribute(values, 1);
}

/** Corners share nothing, so that normals can split at creases and a triangle can have a mark. */
function cornerGeometry(drawable: MeshDrawable): BufferGeometry {
  const { positions, triangles, normals, colours, map, grid, patches, filled } = drawable;
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new BufferAttribute(gather(positions, 3, triangles), 3));
  if (normals) geometry.setAttribute('normal', new BufferAttribute(normals, 3));
  if (colours)
    geometry.setAttribute('tint', new BufferAttribute(gather(colours, 3, triangles), 3, true));
  if (map && !grid)
    geometry.setAttribute('share', new BufferAttribute(gather(sharesOf(map), 1, triangles), 1));
  if (patches) geometry.setAttribute('piece', atCorners(patches));
  if (filled) geometry.setAttribute('filled', atCorners(filled));
  return geometry;
}

function gridTexture({ cells, nodes: [nx, ny, nz] }: ValueGrid): Data3DTexture {
  const texture = new Data3DTexture(cells, nx, ny, nz);
  texture.format = RGFormat;
  texture.type = HalfFloatType;
  texture.magFilter = texture.minFilter = LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

export class MeshLayer implements Layer<MeshDrawable> {
  readonly object = new Group();
  private readonly paint = new Paint();
  private readonly style = {
    faceted: { value: false },
    wireframe: { value: false },
    stripes: { value: false },
    contours: { value: false },
    regions: { value: false },
    pieceColours: { value: false },
    gridded: { value: false },
    grid: { value: null as Data3DTexture | null },
    gridOrigin: { value: new Vector3() },
    gridCell: { value: 1 },
    shadeInside: { value: true },
    relief: { value: 0 },
    opacity: { value: 1 },
    filledColour: { value: new Color(COLOURS.filled) },
  };
  private readonly mesh: Mesh<BufferGeometry, ShaderMaterial>;
  private readonly cap: SectionCap;

  constructor(surroundings: Surroundings) {
    const { section, uniforms } = surroundings;
    const material = new ShaderMaterial({
      vertexShader: paintShader + vertexShader,
      fragmentShader: passesShader + paintShader + fragmentShader,
      defines: { BANDS: BANDS.toFixed(1) },
      uniforms: { ...uniforms, ...this.paint.uniforms, ...this.style },
      clipping: true,
      clippingPlanes: [section],
      // Pushed back a little, so that lines on the surface are drawn over it.
      polygonOffset: true,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 2,
    });
    Object.assign(material.defaultAttributeValues, { filled: [0], piece: [-1] });
    this.mesh = new Mesh(new BufferGeometry(), material);
    this.mesh.frustumCulled = false;
    this.cap = new SectionCap(surroundings);
    this.object.add(this.mesh, this.cap.object);
  }

  rebuild(drawable: MeshDrawable): void {
    this.mesh.geometry.dispose();
    this.mesh.geometry = cornerGeometry(drawable);
    this.cap.setGeometry(this.mesh.geometry);
    const { grid } = drawable;
    this.style.grid.value?.dispose();
    this.style.grid.value = grid ? gridTexture(grid) : null;
    this.style.gridded.value = !!grid;
    if (!grid) return;
    this.style.gridOrigin.value.fromArray(grid.origin);
    this.style.gridCell.value = grid.cell;
  }

  restyle(drawable: MeshDrawable): void {
    const { shading, opacity = 1 } = drawable;
    this.paint.set(drawable);
    this.style.faceted.value = shading === 'flat' || !drawable.normals;
    this.style.wireframe.value = shading === 'wireframe';
    this.style.stripes.value = shading === 'stripes';
    this.style.contours.value = !!drawable.contours;
    this.style.regions.value = !!drawable.regions;
    this.style.pieceColours.value = !!drawable.patchColours;
    this.style.relief.value = drawable.relief ?? 0;
    this.style.opacity.value = opacity;
    const translucent = opacity < 1;
    this.style.shadeInside.value = !translucent && !drawable.unoriented;
    this.mesh.material.setValues({
      transparent: translucent,
      depthWrite: !translucent,
      side: drawable.closed ? FrontSide : DoubleSide,
    });
    setPasses(this.mesh, { place: !drawable.intangible, value: !translucent || !!drawable.map });
    this.cap.object.visible = !!drawable.capped;
  }

  dispose(): void {
    this.mesh.geometry.dispose();
    this.mesh.material.dispose();
    this.cap.dispose();
    this.style.grid.value?.dispose();
  }
}
