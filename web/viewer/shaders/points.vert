#include <clipping_planes_pars_vertex>

attribute vec3 tint;
attribute float share;

uniform float size, leastPixels, seenThrough, pixelsPerUnit, pixelRatio;
uniform bool shaded, drawingDepth;
uniform highp sampler2D depthMap;
uniform vec2 paneSize;

varying vec4 vFragment;
varying float vPixels;

const float MOST_PIXELS = 10.0;
const float DARKEST = 0.3;
const float HIDDEN_BEHIND = 2.0;

float depthInMap(vec2 place) {
  float z = 2.0 * textureLod(depthMap, place, 0.0).r - 1.0;
  return isOrthographic ? (projectionMatrix[3][2] - z) / projectionMatrix[2][2]
                        : projectionMatrix[3][2] / (z + projectionMatrix[2][2]);
}

// See eye-dome.ts. How far the points around this one stand out towards the eye, on average.
float riseAround(vec2 place, float depth, float reach) {
  float rise = 0.0;
  for (int k = 0; k < 4; ++k) {
    vec2 offset = reach * vec2(cos(1.5708 * float(k) + 0.5), sin(1.5708 * float(k) + 0.5));
    rise += max(depth - depthInMap(place + offset / paneSize), 0.0) / 4.0;
  }
  return rise;
}

void main() {
  vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
  #include <clipping_planes_vertex>
  // Along the line of sight, so that the dot stays where it is on the screen.
  vec3 lifted = isOrthographic
                    ? mvPosition.xyz + vec3(0.0, 0.0, seenThrough)
                    : mvPosition.xyz * max(1.0 - seenThrough / length(mvPosition.xyz), 0.5);
  gl_Position = projectionMatrix * vec4(lifted, 1.0);
  float depth = -mvPosition.z, scale = isOrthographic ? pixelsPerUnit : pixelsPerUnit / depth;
  vPixels = max(min(size * scale, MOST_PIXELS), leastPixels);
  // In the coarser depth map the same number makes dots wide enough to close the gaps.
  gl_PointSize = drawingDepth || pass != COLOUR_PASS ? vPixels : vPixels * pixelRatio;

  vec3 colour = tinted ? tint : baseColour;
  if (mapped) colour = isGap(share) ? GAP_COLOUR : paletteColour(share);
  if (shaded && !drawingDepth) {
    vec2 place = 0.5 + 0.5 * gl_Position.xy / gl_Position.w;
    float reach = 2.0 * vPixels + 2.0;
    colour *= mix(DARKEST, 1.3, exp(-0.75 * riseAround(place, depth, reach) * scale / reach));
    // The far side would show through the gaps between the near dots, as dark specks.
    float behind = (depth - depthInMap(place)) * scale;
    if (behind > HIDDEN_BEHIND * reach) gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
  }
  if (pass == COLOUR_PASS) vFragment = vec4(colour, 1.0);
  else vFragment = pass == PLACE_PASS ? vec4(position, NO_TRIANGLE) : vec4(share, 0.0, 0.0, 1.0);
}
