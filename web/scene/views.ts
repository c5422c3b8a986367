// Pictures of a scan's views, and of the axes that the result will be saved on.
import type { Frame, Vector } from '../../shared/stages.ts';
import { toView } from '../state/derived.ts';
import type { Pairing, Scan } from '../state/state.ts';
import { COLOURS } from '../viewer/colours.ts';
import type { Picture } from '../viewer/drawables.ts';
import type { PointsView } from '../worker/views.ts';
import { dots, markers } from './parts.ts';
import { remember } from '../state/remember.ts';

/** From Okabe and Ito's palette, which colour blindness does not confuse. */
const VIEW_COLOURS = [
  [86, 180, 233],
  [230, 159, 0],
  [0, 158, 115],
  [204, 121, 167],
  [240, 228, 66],
  [0, 114, 178],
  [213, 94, 0],
];

/** For x, y and z, and for the first, second and third of a pair's points. */
const THREE_COLOURS = [COLOURS.outside, COLOURS.ruler, COLOURS.inside];
const AXIS_LENGTH = 0.45;

export const viewColours = remember(({ positions, viewEnds }: PointsView) => {
  const colours = new Uint8Array(positions.length);
  viewEnds.forEach((end, view) => {
    for (let point = view > 0 ? viewEnds[view - 1] : 0; point < end; point++)
      colours.set(VIEW_COLOURS[view % VIEW_COLOURS.length], 3 * point);
  });
  return colours;
});

const scaled = remember((offsets: Float32Array, factor: number) => offsets.map((x) => x * factor));

function pickMarkers(picks: Vector[]): Picture {
  return Object.fromEntries(
    picks.map((place, i) => [`pick${i}`, markers(Float32Array.from(place), THREE_COLOURS[i], 12)]),
  );
}

/** The view that was left out, beside those that were placed. */
export function pairingPictures({ view, picks }: Pairing, scan: Scan): Picture[] {
  const leftOut = scan.prepared?.leftOut.find((each) => each.view === view);
  if (!leftOut || !scan.points) return [{}];
  const own = dots({ positions: scaled(leftOut.offsets, scan.input.scale / scan.view.diameter) });
  return [
    { points: { ...own, colour: COLOURS.filled, shaded: true }, ...pickMarkers(picks[0]) },
    { points: { ...dots(scan.points), shaded: true }, ...pickMarkers(picks[1]) },
  ];
}

/** `motion` takes the scan to its own axes, so its rows are those axes. */
export const axesPicture = remember((motion: number[], view: Frame): Picture => {
  const axes = [0, 4, 8].map((row) => motion.slice(row, row + 3));
  const along = (k: number) =>
    -axes.reduce((sum, axis, row) => sum + axis[k] * motion[4 * row + 3], 0);
  const origin = toView(view, [along(0), along(1), along(2)]);
  const line = (axis: number[], i: number) => ({
    kind: 'lines' as const,
    positions: Float32Array.of(...origin, ...origin.map((x, k) => x + AXIS_LENGTH * axis[k])),
    colour: THREE_COLOURS[i],
    pixels: 3,
    marker: true,
  });
  return Object.fromEntries(axes.map((axis, i) => [`axis${i}`, line(axis, i)]));
});
