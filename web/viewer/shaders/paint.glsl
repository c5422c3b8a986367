uniform vec3 baseColour;
uniform bool tinted;
uniform bool mapped;
uniform sampler2D palette;

const float GAP = -1e30;
const vec3 GAP_COLOUR = vec3(0.55);

bool isGap(float value) { return value < -1e20; }

vec3 paletteColour(float share) {
  float stops = float(textureSize(palette, 0).x);
  float along = (0.5 + clamp(share, 0.0, 1.0) * (stops - 1.0)) / stops;
  return textureLod(palette, vec2(along, 0.5), 0.0).rgb;
}
