uniform vec3 colour;

varying vec3 vPosition;

void main() {
  if (pass == COLOUR_PASS) gl_FragColor = vec4(colour, 1.0);
  else gl_FragColor = pass == PLACE_PASS ? vec4(vPosition, NO_TRIANGLE) : vec4(0.0);
}
