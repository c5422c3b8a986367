#include <clipping_planes_pars_vertex>

attribute vec3 tint;
attribute float scalar;
attribute float piece;
attribute float filled;

uniform float relief;

varying vec3 vPosition, vEyePosition, vNormal, vTint, vCorner;
varying float vScalar, vFilled;
flat varying float vPiece;

void main() {
  vPosition = position;
  if (relief > 0.0 && !isGap(scalar)) vPosition += relief * (0.1 + shareOfRange(scalar)) * normal;
  vec4 mvPosition = modelViewMatrix * vec4(vPosition, 1.0);
  #include <clipping_planes_vertex>
  gl_Position = projectionMatrix * mvPosition;

  vEyePosition = mvPosition.xyz;
  vNormal = normalMatrix * normal;
  vCorner = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
  vTint = tint;
  vScalar = scalar;
  vPiece = piece;
  vFilled = filled;
}
