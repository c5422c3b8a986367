/** Evenly spaced stops. Both can be read with any common colour blindness. */
export const PALETTES = {
  // Viridis, by Nathaniel Smith and Stéfan van der Walt (CC0).
  sequential: [
    '#440154',
    '#46327e',
    '#365c8d',
    '#277f8e',
    '#1fa187',
    '#4ac16d',
    '#a0da39',
    '#fde725',
  ],
  diverging: ['#1d4f9e', '#4a90cf', '#a9cde6', '#f1f0ec', '#f5bd92', '#df6f45', '#a81c25'],
};

export type PaletteName = keyof typeof PALETTES;

/** How many regions the contours divide a range into. */
export const BANDS = 12;
