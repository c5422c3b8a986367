// What a fragment is written as. See PASS in layer.ts.
const int COLOUR_PASS = 0, PLACE_PASS = 1, VALUE_PASS = 2;
uniform int pass;

// Stands in the place pass for what is no triangle of a mesh.
const float NO_TRIANGLE = -1.0;
