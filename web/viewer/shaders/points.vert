#include <clipping_planes_pars_vertex>

attribute vec3 tint;
attribute float scalar;

uniform float size, leastPixels, seenThrough, pixelsPerUnit, pixelRatio, depthCue;

varying vec3 vColour;
varying vec4 vPick;
varying float vPixels;

const float MOST_PIXELS = 24.0;

void main() {
  vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
  #include <clipping_planes_vertex>
  float distance = length(mvPosition.xyz);
  // Along the line of sight, so that the dot stays where it is on the screen.
  gl_Position = projectionMatrix * vec4(mvPosition.xyz * max(1.0 - seenThrough / distance, 0.5), 1.0);
  vPixels = clamp(size * pixelsPerUnit / distance, leastPixels, max(MOST_PIXELS, leastPixels));
  gl_PointSize = vPixels * pixelRatio;

  vColour = tinted ? tint : baseColour;
  if (mapped) vColour = isGap(scalar) ? GAP_COLOUR : paletteColour(shareOfRange(scalar));
  // Points have no normals to light, so nearer ones are brighter.
  float nearness = clamp(3.2 * (mvPosition.z - modelViewMatrix[3].z), -1.0, 1.0);
  vColour *= 1.0 + depthCue * (nearness - 0.3);
  vPick = vec4(position, scalar);
}
