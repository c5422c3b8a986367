#include <clipping_planes_pars_vertex>

attribute vec3 tint;
attribute float scalar;

uniform float size, leastPixels, seenThrough, pixelsPerUnit, pixelRatio;
uniform bool shaded, drawingDepth;
uniform highp sampler2D depthMap;
uniform vec2 paneSize;

varying vec3 vColour;
varying vec4 vPick;
varying float vPixels;

const float MOST_PIXELS = 10.0;
const float DARKEST = 0.3;
const float HIDDEN_BEHIND = 2.0;

float distanceInMap(vec2 place) {
  float depth = 2.0 * textureLod(depthMap, place, 0.0).r - 1.0;
  return projectionMatrix[3][2] / (depth + projectionMatrix[2][2]);
}

// See eye-dome.ts. `rise` is how steeply the points around this one climb towards the eye.
float eyeDomeLight(vec2 place, float reach) {
  float rise = 0.0;
  for (int k = 0; k < 4; ++k) {
    vec2 offset = reach * vec2(cos(1.5708 * float(k) + 0.5), sin(1.5708 * float(k) + 0.5));
    rise += max(gl_Position.w - distanceInMap(place + offset / paneSize), 0.0) / 4.0;
  }
  rise *= pixelsPerUnit / (reach * gl_Position.w);
  return mix(DARKEST, 1.3, exp(-0.75 * rise));
}

void main() {
  vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
  #include <clipping_planes_vertex>
  float distance = length(mvPosition.xyz);
  // Along the line of sight, so that the dot stays where it is on the screen.
  vec3 lifted = mvPosition.xyz * max(1.0 - seenThrough / distance, 0.5);
  gl_Position = projectionMatrix * vec4(lifted, 1.0);
  vPixels = clamp(size * pixelsPerUnit / distance, leastPixels, MOST_PIXELS);
  // In the coarser depth map the same number makes dots wide enough to close the gaps.
  gl_PointSize = drawingDepth ? vPixels : vPixels * pixelRatio;

  vColour = tinted ? tint : baseColour;
  if (mapped) vColour = isGap(scalar) ? GAP_COLOUR : paletteColour(shareOfRange(scalar));
  vPick = vec4(position, scalar);
  if (!shaded || drawingDepth) return;

  vec2 place = 0.5 + 0.5 * gl_Position.xy / gl_Position.w;
  float reach = 2.0 * vPixels + 2.0;
  vColour *= eyeDomeLight(place, reach);
  // The far side would show through the gaps between the near dots, as dark specks.
  float behind = (gl_Position.w - distanceInMap(place)) * pixelsPerUnit / gl_Position.w;
  if (behind > HIDDEN_BEHIND * reach) gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
}
