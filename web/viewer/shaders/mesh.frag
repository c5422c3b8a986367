#include <clipping_planes_pars_fragment>

uniform bool faceted, wireframe, stripes, contours, regions, pieceColours, shadeInside;
uniform float opacity, pixelRatio;
uniform vec3 filledColour;
uniform bool gridded;
uniform highp sampler3D grid;
uniform vec3 gridOrigin;
uniform float gridCell;

varying vec3 vPosition, vEyePosition, vNormal, vTint, vCorner;
varying float vShare, vFilled;
flat varying float vPiece, vTriangle;

const vec3 KEY_LIGHT = normalize(vec3(-0.55, 0.4, 0.73));
const vec3 FILL_LIGHT = normalize(vec3(0.8, -0.1, 0.45));
const vec3 INSIDE_SHADE = vec3(0.72, 0.6, 0.56);

// One on the line where `distance` is zero, fading out over a pixel.
float line(float distance, float perPixel, float halfWidth) {
  float pixels = distance / max(perPixel, 1e-9);
  return 1.0 - smoothstep(halfWidth * pixelRatio - 0.5, halfWidth * pixelRatio + 0.5, pixels);
}

// Steps of the golden ratio keep neighbouring numbers far apart in hue.
vec3 pieceColour(float piece) {
  float hue = fract(piece * 0.618034);
  float lightness = 0.58 + 0.14 * fract(piece * 0.754878);
  return lightness + 0.24 * cos(6.283185 * (hue + vec3(0.0, 0.333, 0.667)));
}

// Dividing by the second channel leaves the empty nodes out of the interpolation.
float mapShare() {
  if (!gridded) return vShare;
  vec3 place = ((vPosition - gridOrigin) / gridCell + 0.5) / vec3(textureSize(grid, 0));
  vec2 blend = textureLod(grid, place, 0.0).rg;
  return blend.g > 0.15 ? blend.r / blend.g : GAP;
}

vec3 mapColour() {
  float share = mapShare();
  float bands = BANDS * share, slope = fwidth(bands);
  if (isGap(share)) return GAP_COLOUR;
  // A level stretch, such as all of a constant field, would lie on its contour everywhere.
  bool isCrossed = slope > 1e-4 && abs(round(bands) - BANDS / 2.0) < BANDS / 2.0;
  float onContour = isCrossed ? line(abs(bands - round(bands)), slope, 0.6) : 0.0;
  vec3 colour = paletteColour((regions ? floor(bands) + 0.5 : bands) / BANDS);
  return contours ? mix(colour, vec3(0.08), 0.8 * onContour) : colour;
}

vec3 surfaceColour() {
  if (mapped) return mapColour();
  if (pieceColours) return pieceColour(vPiece);
  return mix(tinted ? vTint : baseColour, filledColour, vFilled);
}

vec3 studioLight(vec3 colour, vec3 normal, vec3 toEye) {
  float diffuse = 0.42 + 0.14 * normal.y + 0.54 * max(dot(normal, KEY_LIGHT), 0.0) +
                  0.24 * max(dot(normal, FILL_LIGHT), 0.0);
  float gloss = 0.26 * pow(max(dot(normal, normalize(KEY_LIGHT + toEye)), 0.0), 70.0) +
                0.1 * pow(max(dot(normal, normalize(FILL_LIGHT + toEye)), 0.0), 30.0);
  float rim = 0.14 * pow(1.0 - min(abs(dot(normal, toEye)), 1.0), 3.0);
  return colour * diffuse + gloss + rim;
}

// The reflection of parallel light tubes. They break at a crease, and kink where curvature jumps.
vec3 stripeColour(vec3 normal, vec3 toEye) {
  float wave = sin(12.0 * asin(clamp(reflect(-toEye, normal).y, -1.0, 1.0)));
  return mix(vec3(0.1), vec3(1.05), clamp(0.5 + wave / max(fwidth(wave), 1e-6), 0.0, 1.0));
}

void main() {
  #include <clipping_planes_fragment>
  if (pass != COLOUR_PASS) {
    if (pass == PLACE_PASS) gl_FragColor = vec4(vPosition, vTriangle + 1.0);
    else gl_FragColor = mapped ? vec4(mapShare(), 0.0, 0.0, 1.0) : vec4(0.0);
    return;
  }
  vec3 toEye = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-vEyePosition);
  vec3 normal = faceted ? normalize(cross(dFdx(vEyePosition), dFdy(vEyePosition)))
                        : normalize(gl_FrontFacing ? vNormal : -vNormal);
  vec3 colour = stripes ? stripeColour(normal, toEye) : surfaceColour();
  if (!gl_FrontFacing && shadeInside) colour *= INSIDE_SHADE;
  colour = studioLight(colour, normal, toEye);
  if (wireframe) {
    vec3 pixels = vCorner / max(fwidth(vCorner), 1e-9);
    colour *= 1.0 - 0.62 * line(min(pixels.x, min(pixels.y, pixels.z)), 1.0, 0.45);
  }
  gl_FragColor = vec4(colour, opacity);
}
