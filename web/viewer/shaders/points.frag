#include <clipping_planes_pars_fragment>

uniform bool picking;
uniform float depthCue;

varying vec3 vColour;
varying vec4 vPick;
varying float vPixels;

void main() {
  #include <clipping_planes_fragment>
  float fromCentre = 2.0 * length(gl_PointCoord - 0.5);
  if (fromCentre > 1.0 && vPixels > 2.0) discard;
  float rim = depthCue * smoothstep(2.0, 5.0, vPixels) * fromCentre * fromCentre;
  gl_FragColor = picking ? vPick : vec4(vColour * (1.0 - 0.6 * rim), 1.0);
}
