// The ruler's features, and the distance between them.
import { type Feature, measure } from '../state/measure.ts';
import { remember } from '../state/remember.ts';
import { COLOURS } from '../viewer/colours.ts';
import type { LinesDrawable, Picture } from '../viewer/drawables.ts';
import { markers } from './parts.ts';

const line = (positions: Float32Array, colour: string): LinesDrawable => ({
  kind: 'lines',
  positions,
  colour,
  pixels: 2.5,
  marker: true,
});

/** `name` keeps its layers apart from another feature's. */
export const featurePicture = remember(
  ({ position, outline }: Feature, name: string, colour: string): Picture => ({
    [`${name} position`]: markers(Float32Array.from(position), colour, 10),
    [`${name} outline`]: outline && line(outline, colour),
  }),
);

export const rulerPicture = remember((ruler: Feature[]): Picture => {
  const { ends } = measure(ruler);
  const features = ruler.map((feature, i) => featurePicture(feature, `ruler ${i}`, COLOURS.ruler));
  return {
    ...features[0],
    ...features[1],
    ruler: ends && line(Float32Array.from(ends.flat()), COLOURS.ruler),
  };
});
