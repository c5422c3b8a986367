import { MathUtils, MOUSE, OrthographicCamera, PerspectiveCamera, TOUCH, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

import type { Vector } from '../../shared/stages.ts';
import { ARROWS } from '../controls/arrows.ts';
import type { Pose, Shot } from './drawables.ts';

/** Across the pane's shorter side, so that a pose shows as much in a pane of any shape. */
const HALF_ANGLE = MathUtils.degToRad(15);
/** In the view frame, where a few strays may lie far out. */
const DEPTH = 20;
const KEY_TURN = MathUtils.degToRad(7.5);
const KEY_PAN_PIXELS = 24;
const KEY_ZOOM = 0.88;

export type ViewCamera = PerspectiveCamera | OrthographicCamera;

export interface RigListeners {
  change(): void;
  /** A drag, a turn of the wheel or a key begins or ends. */
  moving(moving: boolean): void;
}

export function poseFor({ centre, radius, from }: Shot): Pose {
  const eye = new Vector3(...from).setLength(radius / Math.sin(HALF_ANGLE));
  return { eye: eye.add(new Vector3(...centre)).toArray(), target: centre };
}

/** The camera, and the mouse, touch and keys that move it. */
export class CameraRig {
  orthographic = false;
  private readonly perspective = new PerspectiveCamera();
  /** It follows the other, and shows the target at the same size. */
  private readonly parallel = new OrthographicCamera();
  private controls: OrbitControls;
  private leavesDrag = false;

  constructor(
    private readonly element: HTMLElement,
    private readonly listeners: RigListeners,
  ) {
    this.controls = this.createControls();
  }

  get camera(): ViewCamera {
    return this.orthographic ? this.parallel : this.perspective;
  }

  get up(): Vector {
    return this.perspective.up.toArray();
  }

  get pose(): Pose {
    return { eye: this.perspective.position.toArray(), target: this.controls.target.toArray() };
  }

  place(up: Vector, { eye, target }: Pose): void {
    if (!this.perspective.up.equals(new Vector3(...up))) {
      this.perspective.up.set(...up);
      // OrbitControls reads the camera's up direction only when it is made.
      this.controls.dispose();
      this.controls = this.createControls();
    }
    this.perspective.position.fromArray(eye);
    this.controls.target.fromArray(target);
    this.controls.update();
  }

  /** Leaves the left button and one finger to a tool. The right button and two fingers then turn. */
  leaveDrag(leaves: boolean): void {
    this.leavesDrag = leaves;
    this.assignButtons(this.controls);
  }

  /** Fits the cameras to a pane of this shape, and their depth range to where they are now. */
  updateProjection(aspect: number): void {
    const { perspective, parallel } = this;
    const distance = perspective.position.distanceTo(this.controls.target);
    const slope = Math.tan(HALF_ANGLE) / Math.min(aspect, 1);
    const far = perspective.position.length() + DEPTH;
    const fov = MathUtils.radToDeg(2 * Math.atan(slope));
    Object.assign(perspective, { aspect, fov, near: distance / 50, far });
    const [top, right] = [slope * distance, aspect * slope * distance];
    Object.assign(parallel, { left: -right, right, top, bottom: -top, near: -DEPTH, far });
    parallel.position.copy(perspective.position);
    parallel.quaternion.copy(perspective.quaternion);
    for (const camera of [perspective, parallel]) {
      camera.updateProjectionMatrix();
      camera.updateMatrixWorld();
    }
  }

  /** Says whether the key moves the camera. */
  moveByKey(event: KeyboardEvent): boolean {
    const move = this.moveFor(event);
    if (!move) return false;
    this.listeners.moving(true);
    move();
    this.listeners.moving(false);
    return true;
  }

  dispose(): void {
    this.controls.dispose();
  }

  private createControls(): OrbitControls {
    const controls = new OrbitControls(this.perspective, this.element);
    controls.minDistance = 0.005;
    controls.maxDistance = 40;
    controls.addEventListener('change', () => this.listeners.change());
    controls.addEventListener('start', () => this.listeners.moving(true));
    controls.addEventListener('end', () => this.listeners.moving(false));
    this.assignButtons(controls);
    return controls;
  }

  private assignButtons(controls: OrbitControls): void {
    controls.mouseButtons = this.leavesDrag
      ? { MIDDLE: MOUSE.PAN, RIGHT: MOUSE.ROTATE }
      : { LEFT: MOUSE.ROTATE, MIDDLE: MOUSE.DOLLY, RIGHT: MOUSE.PAN };
    controls.touches = this.leavesDrag
      ? { TWO: TOUCH.DOLLY_ROTATE }
      : { ONE: TOUCH.ROTATE, TWO: TOUCH.DOLLY_PAN };
  }

  private moveFor({ key, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent) {
    const { controls } = this;
    const arrow = ARROWS[key];
    // These are the browser's: its zoom, and its way back.
    if (altKey || metaKey || (ctrlKey && !arrow)) return undefined;
    if (key === '+' || key === '=') return () => controls.dollyIn(KEY_ZOOM);
    if (key === '-') return () => controls.dollyOut(KEY_ZOOM);
    if (!arrow) return undefined;
    const [x, y] = arrow;
    if (shiftKey) return () => controls.pan(KEY_PAN_PIXELS * x, KEY_PAN_PIXELS * y);
    return () => (x ? controls.rotateLeft(KEY_TURN * x) : controls.rotateUp(KEY_TURN * y));
  }
}
