// Presents a USD layer as a glTF file, which the engine reads. three.js composes the stage.
import {
  type BufferGeometry,
  Mesh,
  type MeshStandardMaterial,
  type Object3D,
  Texture,
} from 'three';
import { type Layer, USDAParser } from 'three/addons/loaders/usd/USDAParser.js';
import { type Attributes, USDComposer } from 'three/addons/loaders/usd/USDComposer.js';
import { USDCParser } from 'three/addons/loaders/usd/USDCParser.js';

import { InputError } from '../engine/failure.ts';
import { extensionOf } from './folder.ts';
import { GltfWriter, type Primitive } from './gltf-writer.ts';
import type { Source } from './source.ts';

/** The whole layer, and the stage that is made of it, are held in memory. */
const MOST_BYTES = 5e8;
/** What USD assumes of a layer that does not say. */
const USUAL_METRES_PER_UNIT = 0.01;

// The composer makes more of itself for references, so these go on its prototype. The engine
// decodes images, which a worker cannot, and the composer drops Points and the colours of vertices.
const attributesOf = new WeakMap<Object3D, Attributes>();
const { applyTransform } = USDComposer.prototype;
USDComposer.prototype.applyTransform = function (object, fields, attributes) {
  if (attributes?.points) attributesOf.set(object, attributes);
  applyTransform.call(this, object, fields, attributes);
};
USDComposer.prototype._loadTexture = (path) =>
  Object.assign(new Texture(), { name: path.replaceAll('@', '') });

function parseLayer(source: Source): Layer {
  const bytes = source.read(0, source.size).slice();
  return new TextDecoder().decode(bytes.subarray(0, 8)) === 'PXR-USDC'
    ? new USDCParser().parseData(bytes.buffer)
    : new USDAParser().parseData(new TextDecoder().decode(bytes));
}

function otherLayers({ members = [], neighbour }: Source): Record<string, Layer> {
  const layers = members.slice(1).flatMap((path) => {
    const source = /^usd[ac]?$/.test(extensionOf(path)) && neighbour?.(path);
    return source ? [[path, parseLayer(source)] as const] : [];
  });
  return Object.fromEntries(layers);
}

/** The composer repeats each vertex for every triangle. This merges the repeats. */
function welded(geometry: BufferGeometry, start: number, count: number, image?: string): Primitive {
  const { position } = geometry.attributes;
  const uv = image && geometry.hasAttribute('uv') ? geometry.attributes.uv : undefined;
  const numbers = new Map<string, number>();
  const [positions, places, indices]: number[][] = [[], [], []];
  for (let i = start; i < start + count; i++) {
    const corner = geometry.index?.getX(i) ?? i;
    const point = [position.getX(corner), position.getY(corner), position.getZ(corner)];
    const place = uv ? [uv.getX(corner), 1 - uv.getY(corner)] : [];
    const key = [point, place].join();
    if (!numbers.has(key)) {
      numbers.set(key, numbers.size);
      positions.push(...point);
      places.push(...place);
    }
    indices.push(numbers.get(key) ?? 0);
  }
  return { positions, indices, texture: uv && image ? { image, places } : undefined };
}

function fanned({ faceVertexCounts = [], faceVertexIndices = [] }: Attributes): number[] {
  const indices: number[] = [];
  for (let face = 0, first = 0; face < faceVertexCounts.length; first += faceVertexCounts[face++]) {
    const end = Math.min(first + faceVertexCounts[face], faceVertexIndices.length);
    for (let last = Math.max(first, 0) + 2; last < end; last++)
      indices.push(faceVertexIndices[first], faceVertexIndices[last - 1], faceVertexIndices[last]);
  }
  return indices;
}

function primitivesOf(object: Object3D): Primitive[] {
  const mesh =
    object instanceof Mesh ? (object as Mesh<BufferGeometry, MeshStandardMaterial>) : undefined;
  const materials = mesh ? [mesh.material].flat() : [];
  const attributes = attributesOf.get(object);
  if (attributes?.points && !attributes.curveVertexCounts && !materials.some(({ map }) => map)) {
    const { points, 'primvars:displayColor': colours } = attributes;
    const perVertex = colours?.length === points.length ? colours : undefined;
    return [{ positions: points, indices: fanned(attributes), colours: perVertex }];
  }
  if (!mesh?.geometry.hasAttribute('position')) return [];
  const { geometry } = mesh;
  const whole = {
    start: 0,
    count: (geometry.index ?? geometry.attributes.position).count,
    materialIndex: 0,
  };
  return (materials.length > 1 ? geometry.groups : [whole]).map(
    ({ start, count, materialIndex = 0 }) =>
      welded(geometry, start, count, materials.at(materialIndex)?.map?.name),
  );
}

/** Throws InputError. */
export function translateUsd(source: Source): Source {
  if (source.size > MOST_BYTES)
    throw new InputError(
      `${source.name}: USD can have up to 500 MB. Export the scan as PLY or GLB.`,
    );
  const writer = new GltfWriter();
  try {
    const root = parseLayer(source);
    const { metersPerUnit = USUAL_METRES_PER_UNIT, upAxis } = root.specsByPath['/']?.fields ?? {};
    const stage = new USDComposer().compose(root, otherLayers(source));
    stage.rotation.set(0, 0, 0);
    stage.scale.setScalar(Number(metersPerUnit));
    stage.updateMatrixWorld();
    stage.traverse((object) => {
      for (const primitive of primitivesOf(object))
        writer.add(primitive, object.matrixWorld.elements);
    });
    const translated = { format: 'USD', yUp: upAxis !== 'Z' };
    return { ...writer.finish(source.name), neighbour: source.neighbour, translated };
  } catch (thrown) {
    if (thrown instanceof InputError) throw thrown;
    throw new InputError(
      `${source.name}: The USD file is damaged, or of a kind that cannot be read. Export it as GLB or PLY.`,
    );
  }
}
