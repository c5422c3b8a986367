import { MathUtils, PerspectiveCamera, Sphere, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

import { ARROWS } from '../controls/arrows.ts';
import type { Pose, UpAxis } from './drawables.ts';

const FIELD_OF_VIEW = 30;
/** In the view frame, with a margin. */
const WHOLE_SCAN = new Sphere(new Vector3(), 0.51);
const KEY_TURN = MathUtils.degToRad(7.5);
const KEY_PAN_PIXELS = 24;
const KEY_ZOOM = 0.88;

const UP = { y: new Vector3(0, 1, 0), z: new Vector3(0, 0, 1) };
const FIRST_SIGHT = { y: new Vector3(0.75, 0.6, 1.1), z: new Vector3(0.85, -1.1, 0.75) };

export interface RigListeners {
  change(): void;
  /** A drag, a turn of the wheel or a key begins or ends. */
  moving(moving: boolean): void;
}

/** The camera, and the mouse, touch and keys that move it. */
export class CameraRig {
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  private controls: OrbitControls;
  private up: UpAxis = 'z';

  constructor(
    private readonly element: HTMLElement,
    private readonly listeners: RigListeners,
  ) {
    this.controls = this.createControls();
    element.addEventListener('keydown', (event) => this.onKey(event));
  }

  get pose(): Pose {
    return { eye: this.camera.position.toArray(), target: this.controls.target.toArray() };
  }

  /** Without a pose, looks at the whole scan from the front, above and to one side. */
  place(up: UpAxis, pose: Pose | undefined): void {
    if (up !== this.up) {
      this.up = up;
      // OrbitControls reads the camera's up direction only when it is made.
      this.controls.dispose();
      this.controls = this.createControls();
    }
    const { eye, target } = pose ?? this.framing(WHOLE_SCAN, FIRST_SIGHT[up]);
    this.camera.position.fromArray(eye);
    this.controls.target.fromArray(target);
    this.controls.update();
  }

  /** The pose that shows a sphere, by default from the present direction. */
  framing(
    { center, radius } = WHOLE_SCAN,
    from = this.camera.position.clone().sub(this.controls.target),
  ): Pose {
    const halfAngle = Math.atan(
      Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2)) * Math.min(this.camera.aspect, 1),
    );
    const eye = from
      .clone()
      .setLength(radius / Math.sin(halfAngle))
      .add(center);
    return { eye: eye.toArray(), target: center.toArray() };
  }

  /** Fits the depth range to where the camera is now. */
  updateProjection(): void {
    const distance = this.camera.position.distanceTo(this.controls.target);
    this.camera.near = distance / 50;
    this.camera.far = this.camera.position.length() + 20;
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
  }

  dispose(): void {
    this.controls.dispose();
  }

  private createControls(): OrbitControls {
    this.camera.up.copy(UP[this.up]);
    const controls = new OrbitControls(this.camera, this.element);
    controls.minDistance = 0.005;
    controls.maxDistance = 40;
    controls.addEventListener('change', () => this.listeners.change());
    controls.addEventListener('start', () => this.listeners.moving(true));
    controls.addEventListener('end', () => this.listeners.moving(false));
    return controls;
  }

  private onKey(event: KeyboardEvent): void {
    const move = event.ctrlKey || event.metaKey || event.altKey ? undefined : this.moveFor(event);
    if (!move) return;
    event.preventDefault();
    this.listeners.moving(true);
    move();
    this.listeners.moving(false);
  }

  private moveFor({ key, shiftKey }: KeyboardEvent): (() => void) | undefined {
    const { controls } = this;
    if (key === '+' || key === '=') return () => controls.dollyIn(KEY_ZOOM);
    if (key === '-') return () => controls.dollyOut(KEY_ZOOM);
    const arrow = ARROWS[key];
    if (!arrow) return undefined;
    const [x, y] = arrow;
    if (shiftKey) return () => controls.pan(KEY_PAN_PIXELS * x, KEY_PAN_PIXELS * y);
    return () => (x ? controls.rotateLeft(KEY_TURN * x) : controls.rotateUp(KEY_TURN * y));
  }
}
