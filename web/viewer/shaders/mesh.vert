#include <clipping_planes_pars_vertex>

attribute vec3 tint;
attribute float share;
attribute float piece;
attribute float filled;

uniform float relief;

varying vec3 vPosition, vEyePosition, vNormal, vTint, vCorner;
varying float vShare, vFilled;
flat varying float vPiece, vTriangle;

void main() {
  vPosition = position;
  if (relief > 0.0 && !isGap(share)) vPosition += relief * (0.1 + share) * normal;
  vec4 mvPosition = modelViewMatrix * vec4(vPosition, 1.0);
  #include <clipping_planes_vertex>
  gl_Position = projectionMatrix * mvPosition;

  vEyePosition = mvPosition.xyz;
  vNormal = normalMatrix * normal;
  vCorner = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
  vTint = tint;
  vShare = share;
  vPiece = piece;
  vTriangle = float(gl_VertexID / 3);
  vFilled = filled;
}
