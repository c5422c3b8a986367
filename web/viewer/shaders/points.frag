#include <clipping_planes_pars_fragment>

varying vec4 vFragment;
varying float vPixels;

void main() {
  #include <clipping_planes_fragment>
  if (vPixels > 2.0 && length(gl_PointCoord - 0.5) > 0.5) discard;
  gl_FragColor = vFragment;
}
