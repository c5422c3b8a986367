import {
  Box3,
  ColorManagement,
  LinearSRGBColorSpace,
  MathUtils,
  Matrix4,
  Plane,
  Sphere,
  WebGLRenderer,
} from 'three';

import { CameraRig } from './camera-rig.ts';
import type { Pick, Picture, Pose, Section, UpAxis } from './drawables.ts';
import type { Surroundings } from './layer.ts';
import { Pane } from './pane.ts';
import { Picker } from './picker.ts';

// The shaders light display colours directly, so that a colour in the scene matches its legend.
ColorManagement.enabled = false;

/** A section plane so far off that it cuts nothing. */
const NO_SECTION: Section = { axis: 0, position: 1e6, flipped: false };

export interface ViewerListeners {
  /** The user has finished moving the camera. */
  moved(pose: Pose): void;
  contextLost(lost: boolean): void;
}

/** Draws pictures side by side through one camera, and only when something has changed. */
export class Viewer {
  private readonly renderer: WebGLRenderer;
  private readonly rig: CameraRig;
  private readonly picker: Picker;
  private readonly resizing = new ResizeObserver(() => this.draw());
  private readonly panes: Pane[] = [];
  private readonly surroundings: Surroundings = {
    section: new Plane(),
    uniforms: { picking: { value: false }, pixelsPerUnit: { value: 1 }, pixelRatio: { value: 1 } },
  };
  private placement: { up: UpAxis; pose: Pose | undefined } = { up: 'z', pose: undefined };
  private dragging = false;
  private frameRequest = 0;

  /** Throws if the browser has no WebGL 2. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    listeners: ViewerListeners,
  ) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true, stencil: true });
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.renderer.localClippingEnabled = true;
    this.picker = new Picker(this.renderer, this.surroundings.uniforms);
    this.rig = new CameraRig(canvas, {
      change: () => {
        if (this.dragging) this.placement.pose = this.rig.pose;
        this.invalidate();
      },
      moving: (moving) => {
        for (const pane of this.panes) pane.setMoving(moving);
        this.dragging = moving;
        if (moving || !this.placement.pose) return;
        this.invalidate();
        listeners.moved(this.placement.pose);
      },
    });
    canvas.addEventListener('webglcontextlost', () => listeners.contextLost(true));
    canvas.addEventListener('webglcontextrestored', () => {
      listeners.contextLost(false);
      this.invalidate();
    });
    this.resizing.observe(canvas);
  }

  show(pictures: Picture[], section = NO_SECTION): void {
    const recounted = pictures.length !== this.panes.length;
    for (const pane of this.panes.splice(pictures.length)) pane.show({});
    const changed = pictures.filter((picture, i) =>
      (this.panes[i] ??= new Pane(this.surroundings)).show(picture),
    );
    if (this.cut(section) || recounted || changed.length > 0) this.invalidate();
  }

  /** Without a pose, the camera keeps the whole scan in view until the user moves it. */
  place(up: UpAxis, pose: Pose | undefined): void {
    this.placement = { up, pose };
    this.rig.place(up, pose);
  }

  /** The pose that shows these positions, or the whole scan, from the present direction. */
  framing(positions?: Float32Array): Pose {
    const around = positions && new Box3().setFromArray(positions).getBoundingSphere(new Sphere());
    return this.rig.framing(around);
  }

  /** From the view frame to clip space, column by column. */
  projection(): number[] {
    const { projectionMatrix, matrixWorldInverse } = this.rig.camera;
    return new Matrix4().multiplyMatrices(projectionMatrix, matrixWorldInverse).toArray();
  }

  /** What is at a point of the canvas, in CSS pixels. */
  pick(x: number, y: number): (Pick & { pane: number }) | undefined {
    const { width, height, across } = this.paneSize();
    const index = Math.floor(across ? x / width : y / height);
    const pane = this.panes.at(index);
    const spot = { x: x % width, y: y % height, width, height };
    const pick = pane && this.picker.pick(pane.scene, this.rig.camera, spot);
    return pick && { ...pick, pane: index };
  }

  /** A PNG with a transparent background. */
  screenshot(): Promise<Blob | null> {
    this.draw();
    return new Promise((resolve) => this.canvas.toBlob(resolve));
  }

  dispose(): void {
    this.show([]);
    cancelAnimationFrame(this.frameRequest);
    this.resizing.disconnect();
    this.rig.dispose();
    this.picker.dispose();
    this.renderer.dispose();
  }

  /** Says whether the plane moved. */
  private cut({ axis, position, flipped }: Section): boolean {
    const plane = this.surroundings.section;
    const before = plane.clone();
    const sign = flipped ? 1 : -1;
    plane.normal.set(0, 0, 0).setComponent(axis, sign);
    plane.constant = -sign * position;
    return !plane.equals(before);
  }

  private invalidate(): void {
    this.frameRequest ||= requestAnimationFrame(() => this.draw());
  }

  /** Panes lie across a wide canvas and down a tall one, as their captions do. */
  private paneSize() {
    const { clientWidth, clientHeight } = this.canvas;
    const across = clientWidth > clientHeight;
    const panes = Math.max(this.panes.length, 1);
    return {
      across,
      width: across ? clientWidth / panes : clientWidth,
      height: across ? clientHeight : clientHeight / panes,
    };
  }

  private fitCanvas(): void {
    const { canvas, renderer } = this;
    const ratio = Math.min(devicePixelRatio, 2);
    const fits = (pixels: number, size: number) => pixels === Math.floor(size * ratio);
    if (!fits(canvas.width, canvas.clientWidth) || !fits(canvas.height, canvas.clientHeight)) {
      renderer.setDrawingBufferSize(canvas.clientWidth, canvas.clientHeight, ratio);
    }
    this.surroundings.uniforms.pixelRatio.value = ratio;
  }

  private draw(): void {
    const { renderer, rig } = this;
    const { width, height, across } = this.paneSize();
    if (width > 0 && height > 0) {
      this.fitCanvas();
      rig.camera.aspect = width / height;
      if (!this.placement.pose) rig.place(this.placement.up, undefined);
      rig.updateProjection();
      this.surroundings.uniforms.pixelsPerUnit.value =
        height / 2 / Math.tan(MathUtils.degToRad(rig.camera.fov / 2));
      renderer.setScissorTest(true);
      this.panes.forEach((pane, i) => {
        const [x, y] = across ? [i * width, 0] : [0, (this.panes.length - 1 - i) * height];
        pane.prepare(renderer, rig.camera, width, height);
        renderer.setViewport(x, y, width, height);
        renderer.setScissor(x, y, width, height);
        renderer.render(pane.scene, rig.camera);
      });
    }
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = 0;
  }
}
