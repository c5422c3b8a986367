// How a result is looked at. None of it changes what is reconstructed.
import type { Vector } from '../../shared/stages.ts';
import type { Pose, Section, Shading, UpAxis } from '../viewer/drawables.ts';

export type Colouring =
  'natural' | 'plain' | 'deviation' | 'noise' | 'patches' | 'views' | `field:${string}`;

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
}

export type Tool = 'orbit' | 'ruler' | 'box' | 'lasso' | 'lay';

export interface ViewState {
  display: Display;
  up: UpAxis;
  /** Missing until the user moves the camera. */
  camera: Pose | undefined;
  section: Section | undefined;
  tool: Tool;
  ruler: Vector[];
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
  },
  up: 'z',
  camera: undefined,
  section: undefined,
  tool: 'orbit',
  ruler: [],
  face: undefined,
};
