/** The colours of things in the scene, which read on both the light and the dark background. */
export const COLOURS = {
  points: '#5b9bd0',
  pointsOverMesh: '#1f6fb8',
  mesh: '#b9c3cc',
  surface: '#8fb8d8',
  crease: '#e2562b',
  edge: '#26323d',
  filled: '#f0b440',
  stray: '#e0338f',
  doubtful: '#8f5cf0',
  selected: '#ff8a1e',
  cap: '#e58a63',
  cage: '#7b8794',
  ruler: '#12a37f',
  hovered: '#f2a81d',
  reference: '#8a93a0',
  inside: '#2f74d0',
  outside: '#d8432f',
};

/** They differ in lightness too, for those who cannot tell some hues apart. */
export const FACE_COLOURS = {
  plane: '#b4c6d6',
  cylinder: '#4f9bdc',
  cone: '#eccb52',
  sphere: '#d083b8',
  torus: '#3fb38f',
  spline: '#8c84c8',
  fellBack: '#e0583a',
};
