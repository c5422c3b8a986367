// Geometry to look at, in the view frame. The other end is wasm/api/view.cpp.
import type { Engine } from '../engine/engine.ts';
import type { Frame, StageRequest } from '../stages.ts';
import type { ArrayRecord } from './records.ts';

export interface Field {
  name: string;
  values: Float32Array;
}

export interface FieldView extends Field {
  low: number;
  high: number;
}

interface Painted {
  /** Every field but colour. */
  fields: FieldView[];
  colours?: Uint8Array;
}

export interface PointsView extends Painted {
  positions: Float32Array;
  /** For each view, the index after its last point. */
  viewEnds: number[];
}

export interface LinesView {
  positions: Float32Array;
  edges: Uint32Array;
}

export interface MeshGeometry {
  positions: Float32Array;
  triangles: Uint32Array;
  sharpEdges: Uint32Array;
  normals?: Float32Array;
  patches?: Int32Array;
  filled?: Uint8Array;
  /** The control mesh, or the tetrahedra, that define a surface. */
  cage?: LinesView;
}

/** A result in the making. */
export interface Preview extends MeshGeometry {
  /** Of a fit that can be kept as it is now. */
  record?: ArrayRecord;
}

export type MeshView = MeshGeometry & Painted;

const CHANNELS = ['red', 'green', 'blue'];
const GAP_GREY = 140;

function withRange(field: Field): FieldView {
  let [low, high] = [Infinity, -Infinity];
  for (const value of field.values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return { ...field, low, high };
}

function painted(fields: Field[]): Painted {
  const channels = CHANNELS.flatMap((name) => fields.find((field) => field.name === name) ?? []);
  if (channels.length < CHANNELS.length) return { fields: fields.map(withRange) };
  const colours = new Uint8ClampedArray(3 * channels[0].values.length);
  channels.forEach(({ values }, channel) => {
    values.forEach(
      (value, i) => (colours[3 * i + channel] = Number.isNaN(value) ? GAP_GREY : value),
    );
  });
  return {
    fields: fields.filter((field) => !channels.includes(field)).map(withRange),
    colours: new Uint8Array(colours.buffer),
  };
}

export function viewPoints(engine: Engine, view: Frame): PointsView {
  const { positions, fields } = engine.call('viewPoints', { view });
  return { positions, viewEnds: engine.call('viewEnds', {}), ...painted(fields) };
}

export function viewMesh(engine: Engine, view: Frame, request: StageRequest): MeshView {
  const mesh = engine.call('viewMesh', { ...request, view });
  return { ...mesh, ...painted(mesh.fields) };
}
