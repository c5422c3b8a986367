import type { ScannerOptions } from '../shared/samples.ts';
import type { Colouring } from './state/view.ts';

interface Sample extends Omit<ScannerOptions, 'shape'> {
  title: string;
  shows: string;
  colouring?: Colouring;
}

const samples = {
  bracket: { title: 'Bracket', shows: 'Sharp edges and holes', points: 24_000, scale: 40 },
  cover: {
    title: 'Cover',
    shows: 'Rough views on a table',
    points: 150_000,
    scale: 60,
    noise: 0.0015,
    strays: 0.002,
    views: 6,
  },
  knot: { title: 'Knot', shows: 'One smooth tube', points: 20_000, scale: 40 },
  coral: {
    title: 'Coral',
    shows: 'Noise and strays',
    points: 40_000,
    scale: 50,
    noise: 0.001,
    strays: 0.005,
  },
  nacelle: {
    title: 'Nacelle',
    shows: 'A pressure field',
    points: 24_000,
    scale: 120,
    colouring: 'field:pressure',
  },
  duck: { title: 'Duck', shows: 'Colour', points: 30_000, scale: 35 },
} satisfies Record<string, Sample>;

export type SampleName = keyof typeof samples;

/** Shapes of the virtual scanner, by its names for them. They are measured in millimetres. */
export const SAMPLES: Record<SampleName, Sample> = samples;
export const SAMPLE_NAMES = Object.keys(SAMPLES) as SampleName[];
