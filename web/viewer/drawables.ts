// What the viewer can draw, as plain data. All positions are in the view frame, about one across.
import type { Vector } from '../../shared/stages.ts';
import type { PaletteName } from './palettes.ts';

/** As CSS writes it: `#rrggbb`. */
export type Colour = string;

export type Shading = 'smooth' | 'flat' | 'wireframe' | 'stripes';

/** Colours each vertex by a number. NaN is a gap. */
export interface ColourMap {
  values: Float32Array;
  low: number;
  high: number;
  palette: PaletteName;
}

/** Values at the nodes of a grid in space, in shares of a colour map's range. */
export interface ValueGrid {
  /** Two half floats for each node, x fastest: the share, and 1 if it has one. */
  cells: Uint16Array;
  nodes: number[];
  origin: number[];
  cell: number;
}

export interface MeshDrawable {
  kind: 'mesh';
  positions: Float32Array;
  triangles: Uint32Array;
  colour: Colour;
  shading: Shading;
  /** For each corner of each triangle. Without them the mesh is faceted. */
  normals?: Float32Array;
  /** Red, green and blue for each vertex. */
  colours?: Uint8Array;
  map?: ColourMap;
  /** Gives the map its values, in place of the vertices. */
  grid?: ValueGrid;
  contours?: boolean;
  /** Whether the map is drawn in steps, as regions between its contours. */
  regions?: boolean;
  /** How far the map's highest value moves a vertex along its normal. */
  relief?: number;
  /** For each triangle. */
  patches?: Int32Array;
  patchColours?: boolean;
  /** For each triangle: whether to mark it as invented. */
  filled?: Uint8Array;
  opacity?: number;
  /** The inside of a closed mesh is never drawn, and a section through it can have a cap. */
  closed?: boolean;
  capped?: boolean;
  /** Whether the triangles face either way, so that the back of one is not the inside. */
  unoriented?: boolean;
  /** Whether a pick goes through it. Its map, if it has one, can still be read. */
  intangible?: boolean;
}

export interface PointsDrawable {
  kind: 'points';
  positions: Float32Array;
  /** Which of the positions to draw. All, if missing. */
  indices?: Int32Array;
  colour: Colour;
  /** A dot's diameter in the view frame, and the least that it may be on the screen. */
  size: number;
  leastPixels: number;
  colours?: Uint8Array;
  map?: ColourMap;
  /** How far behind a surface a dot may lie and still be seen. A pick then finds the surface. */
  seenThrough?: number;
  /** Whether the dots are shaded to show their shape. It costs a second pass. */
  shaded?: boolean;
  /** Markers are always on top, and cannot be picked. */
  marker?: boolean;
}

export interface LinesDrawable {
  kind: 'lines';
  positions: Float32Array;
  /** Pairs of indices. If missing, the positions themselves are in pairs. */
  edges?: Uint32Array;
  colour: Colour;
  pixels: number;
  opacity?: number;
  marker?: boolean;
}

export type Drawable = MeshDrawable | PointsDrawable | LinesDrawable;

/** The content of one pane, by layer name. */
export type Picture = Record<string, Drawable | false | undefined>;

export interface Pose {
  eye: Vector;
  target: Vector;
}

/** A ball to fill the pane with, and the direction from it to the eye. */
export interface Shot {
  centre: Vector;
  radius: number;
  from: Vector;
}
