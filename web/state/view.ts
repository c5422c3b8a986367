// How a result is looked at. None of it changes what is reconstructed.
import type { UpAxis } from '../../shared/io/open.ts';
import type { Axis } from '../../shared/planes.ts';
import type { Vector } from '../../shared/stages.ts';
import type { Pose, Shading } from '../viewer/drawables.ts';
import type { Feature } from './measure.ts';

export type Colouring =
  | 'natural'
  | 'plain'
  | 'deviation'
  | 'noise'
  | 'patches'
  | 'views'
  | 'reference'
  | `field:${string}`;

export interface Display {
  shading: Shading;
  colouring: Colouring;
  creases: boolean;
  points: boolean;
  doubts: boolean;
  cage: boolean;
  contours: boolean;
  regions: boolean;
  relief: boolean;
  reference: boolean;
}

export type Tool = 'orbit' | 'ruler' | 'box' | 'lasso' | 'lay';

/** One of the scan's axes, or a direction that was found from its points. */
export type Up = UpAxis | Vector;

/** In place of an axis: square to the upward direction, where that is along none. */
export const LEVEL = 3;

/** Hides what lies past `position` along an axis of the saved file, or before it if `flipped`. */
export interface Section {
  axis: Axis | typeof LEVEL;
  /** In the view frame. */
  position: number;
  flipped: boolean;
}

export interface ViewState {
  display: Display;
  up: Up;
  orthographic: boolean;
  /** Missing until the user moves the camera. */
  camera: Pose | undefined;
  section: Section | undefined;
  tool: Tool;
  ruler: Feature[];
  snapping: boolean;
  /** The place of a finding that the camera was turned to, in the view frame. */
  spotlight: Vector | undefined;
  /** The CAD face whose dimensions are shown. */
  face: number | undefined;
}

export const INITIAL_VIEW: ViewState = {
  display: {
    shading: 'smooth',
    colouring: 'natural',
    creases: true,
    points: false,
    doubts: true,
    cage: false,
    contours: true,
    regions: false,
    relief: false,
    reference: false,
  },
  up: 'z',
  orthographic: false,
  camera: undefined,
  section: undefined,
  tool: 'orbit',
  ruler: [],
  snapping: true,
  spotlight: undefined,
  face: undefined,
};
