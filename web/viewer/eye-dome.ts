import {
  type Camera,
  DepthTexture,
  type Object3D,
  Vector2,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';

/** The depth map has one texel for this many pixels each way. */
const COARSENESS = 2;

/**
 * Points have no normals to light. Eye-dome lighting (Boucheny 2009) shows their shape instead by
 * darkening each one that has nearer points beside it on the screen, which a depth map tells.
 */
export class EyeDome {
  readonly uniforms = {
    depthMap: { value: null as DepthTexture | null },
    /** Whether the map itself is being drawn. */
    drawingDepth: { value: false },
    shaded: { value: false },
    paneSize: { value: new Vector2() },
  };
  private readonly target = new WebGLRenderTarget(1, 1, { depthTexture: new DepthTexture(1, 1) });

  drawDepth(
    renderer: WebGLRenderer,
    points: Object3D,
    camera: Camera,
    width: number,
    height: number,
  ): void {
    const { depthMap, drawingDepth, paneSize } = this.uniforms;
    paneSize.value.set(width, height);
    this.target.setSize(Math.ceil(width / COARSENESS), Math.ceil(height / COARSENESS));
    // WebGL refuses to draw into a texture that the shader could read.
    depthMap.value = null;
    drawingDepth.value = true;
    renderer.setRenderTarget(this.target);
    renderer.render(points, camera);
    renderer.setRenderTarget(null);
    drawingDepth.value = false;
    depthMap.value = this.target.depthTexture;
  }

  dispose(): void {
    this.target.dispose();
  }
}
