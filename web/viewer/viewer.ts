import { ColorManagement, LinearSRGBColorSpace, Matrix4, Plane, WebGLRenderer } from 'three';

import type { Cut } from '../../shared/planes.ts';
import type { Vector } from '../../shared/stages.ts';
import { CameraRig } from './camera-rig.ts';
import type { Picture, Pose } from './drawables.ts';
import { PASS, type Surroundings } from './layer.ts';
import { Pane } from './pane.ts';
import { Picker, type Sight } from './picker.ts';

// The shaders light display colours directly, so that a colour in the scene matches its legend.
ColorManagement.enabled = false;

/** A section plane so far off that it cuts nothing. */
const NO_SECTION: Cut = { normal: [1, 0, 0], offset: -1e6 };

export interface ViewerListeners {
  /** The user has finished moving the camera. */
  moved(pose: Pose): void;
  /** A frame was drawn. The rows are the directions to the right, up and towards the eye. */
  drawn(rows: Vector[]): void;
  contextLost(lost: boolean): void;
}

/** In CSS pixels, and how many of the canvas's own pixels each of those is across. */
export interface Size {
  width: number;
  height: number;
  ratio: number;
}

/** Draws pictures side by side through one camera, and only when something has changed. */
export class Viewer {
  readonly rig: CameraRig;
  private readonly renderer: WebGLRenderer;
  private readonly picker: Picker;
  private readonly resizing = new ResizeObserver(() => this.draw());
  private readonly panes: Pane[] = [];
  private readonly surroundings: Surroundings = {
    section: new Plane(),
    uniforms: {
      pass: { value: PASS.colour },
      pixelsPerUnit: { value: 1 },
      pixelRatio: { value: 1 },
    },
  };
  private shown: [pictures: Picture[], section?: Cut] = [[]];
  private isDragged = false;
  private hasMoved = false;
  private frameRequest = 0;

  /** Throws if the browser has no WebGL 2. */
  constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly listeners: ViewerListeners,
  ) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true, stencil: true });
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.renderer.localClippingEnabled = true;
    this.picker = new Picker(this.renderer, this.surroundings);
    this.rig = new CameraRig(canvas, {
      change: () => {
        this.hasMoved ||= this.isDragged;
        this.invalidate();
      },
      moving: (moving) => this.setMoving(moving),
    });
    canvas.addEventListener('webglcontextlost', () => listeners.contextLost(true));
    canvas.addEventListener('webglcontextrestored', () => {
      listeners.contextLost(false);
      this.invalidate();
    });
    this.resizing.observe(canvas);
  }

  /** The section is in the view frame. */
  show(pictures: Picture[], section = NO_SECTION): void {
    this.shown = [pictures, section];
    const recounted = pictures.length !== this.panes.length;
    for (const pane of this.panes.splice(pictures.length)) pane.show({});
    const changed = pictures.filter((picture, i) =>
      (this.panes[i] ??= new Pane(this.surroundings)).show(picture),
    );
    if (this.cut(section) || recounted || changed.length > 0) this.invalidate();
  }

  /** A drag that is under way keeps the camera. */
  place(up: Vector, pose: Pose, orthographic: boolean): void {
    this.rig.orthographic = orthographic;
    if (!this.hasMoved) this.rig.place(up, pose);
    this.invalidate();
  }

  /** From the view frame to clip space, column by column. */
  projection(): number[] {
    this.catchUp();
    const { projectionMatrix, matrixWorldInverse } = this.rig.camera;
    return new Matrix4().multiplyMatrices(projectionMatrix, matrixWorldInverse).toArray();
  }

  /** What is at a point of the canvas, in CSS pixels. */
  look(x: number, y: number): (Sight & { pane: number }) | undefined {
    const { pane, scene, spot } = this.locate(x, y);
    return scene && { ...this.picker.look(scene, this.rig.camera, spot), pane };
  }

  /** The colour map's value there, as a share of its range. */
  read(x: number, y: number): number | undefined {
    const { scene, spot } = this.locate(x, y);
    return scene && this.picker.read(scene, this.rig.camera, spot);
  }

  /** A copy of what is drawn, on no background. */
  snapshot(size = this.size()): HTMLCanvasElement {
    this.draw(size);
    const { width, height } = this.canvas;
    const copy = Object.assign(document.createElement('canvas'), { width, height });
    copy.getContext('2d')?.drawImage(this.canvas, 0, 0);
    return copy;
  }

  /** The same of another picture, from another pose. The screen stays as it is. */
  snapshotOf(picture: Picture, pose: Pose, size: Size): HTMLCanvasElement {
    const [shown, own, up] = [this.shown, this.rig.pose, this.rig.up];
    this.show([picture], shown[1]);
    this.rig.place(up, pose);
    const copy = this.snapshot(size);
    this.show(...shown);
    this.rig.place(up, own);
    this.invalidate();
    return copy;
  }

  dispose(): void {
    this.show([]);
    cancelAnimationFrame(this.frameRequest);
    this.resizing.disconnect();
    this.rig.dispose();
    this.picker.dispose();
    this.renderer.dispose();
  }

  private setMoving(moving: boolean): void {
    for (const pane of this.panes) pane.setMoving(moving);
    this.isDragged = moving;
    if (moving || !this.hasMoved) return;
    this.hasMoved = false;
    this.invalidate();
    this.listeners.moved(this.rig.pose);
  }

  /** Says whether the plane moved. */
  private cut({ normal, offset }: Cut): boolean {
    const plane = this.surroundings.section;
    const before = plane.clone();
    return !plane.setComponents(...normal, -offset).equals(before);
  }

  private invalidate(): void {
    this.frameRequest ||= requestAnimationFrame(() => this.draw());
  }

  /** A pick needs the camera and the depth maps of the frame that is due. */
  private catchUp(): void {
    if (this.frameRequest) this.draw();
  }

  private size(): Size {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    return { width, height, ratio: Math.min(devicePixelRatio, 2) };
  }

  /** Panes lie across a wide canvas and down a tall one, as their captions do. */
  private paneSize({ width, height }: Size) {
    const across = width > height;
    const panes = Math.max(this.panes.length, 1);
    return {
      across,
      width: across ? width / panes : width,
      height: across ? height : height / panes,
    };
  }

  private locate(x: number, y: number) {
    this.catchUp();
    const { width, height, across } = this.paneSize(this.size());
    const pane = Math.floor(across ? x / width : y / height);
    const spot = { x: x % width, y: y % height, width, height };
    return { pane, scene: pane < 0 ? undefined : this.panes.at(pane)?.scene, spot };
  }

  private fitCanvas({ width, height, ratio }: Size): void {
    const fits = (pixels: number, side: number) => pixels === Math.floor(side * ratio);
    if (!fits(this.canvas.width, width) || !fits(this.canvas.height, height))
      this.renderer.setDrawingBufferSize(width, height, ratio);
    this.surroundings.uniforms.pixelRatio.value = ratio;
  }

  private draw(size = this.size()): void {
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = 0;
    const { renderer, rig } = this;
    const { width, height, across } = this.paneSize(size);
    if (width === 0 || height === 0) return;
    this.fitCanvas(size);
    rig.updateProjection(width / height);
    const { camera } = rig;
    this.surroundings.uniforms.pixelsPerUnit.value =
      (camera.projectionMatrix.elements[5] * height) / 2;
    renderer.setScissorTest(true);
    this.panes.forEach((pane, i) => {
      const [x, y] = across ? [i * width, 0] : [0, (this.panes.length - 1 - i) * height];
      pane.prepare(renderer, camera, width, height);
      renderer.setViewport(x, y, width, height);
      renderer.setScissor(x, y, width, height);
      renderer.render(pane.scene, camera);
    });
    const { elements } = camera.matrixWorld;
    this.listeners.drawn([0, 4, 8].map((start) => elements.slice(start, start + 3) as Vector));
  }
}
