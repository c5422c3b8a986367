#include <clipping_planes_pars_fragment>

uniform bool picking;

varying vec3 vColour;
varying vec4 vPick;
varying float vPixels;

void main() {
  #include <clipping_planes_fragment>
  if (vPixels > 2.0 && length(gl_PointCoord - 0.5) > 0.5) discard;
  gl_FragColor = picking ? vPick : vec4(vColour, 1.0);
}
