// SVG at full size. Its y runs down the page, so the drawing's is turned over.
import { METRES, type Unit } from '../lengths.ts';
import { type Drawing, numberFormat, type Point, type Stroke } from './drawing.ts';

/** In shares of the drawing's longer side. */
const MARGIN = 0.02;
const LINE_WIDTH = 0.002;

/** An arc is divided into so many `steps`, which by default bound it within the margin. */
function pointsAlong({ points, arc }: Stroke, steps = 36): Point[] {
  if (!arc) return points;
  const [x, y] = arc.centre;
  const start = Math.atan2(points[0][1] - y, points[0][0] - x);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = start + (step / steps) * (arc.sweep / 180) * Math.PI;
    return [x + arc.radius * Math.cos(angle), y + arc.radius * Math.sin(angle)];
  });
}

function commandsOf(stroke: Stroke, format: (value: number) => string): string[] {
  const { points, arc } = stroke;
  const at = ([x, y]: Point) => `${format(x)} ${format(-y)}`;
  if (!arc) return points.slice(1).map((point) => `L${at(point)}`);
  // In thirds: one command cannot draw a whole circle, and is unsteady near half of one.
  const thirds = Math.abs(arc.sweep) > 120 ? pointsAlong(stroke, 3).slice(1, 3) : [];
  const radius = format(arc.radius);
  return [...thirds, points[1]].map(
    (end) => `A${radius} ${radius} 0 0 ${arc.sweep > 0 ? 0 : 1} ${at(end)}`,
  );
}

/** A drawing of no known unit is taken to be in millimetres. */
export function writeSvg(drawing: Drawing, unit: Unit = 'mm'): string {
  const format = numberFormat(drawing);
  const reach = drawing.outlines.flatMap(({ strokes }) =>
    strokes.flatMap((stroke) => pointsAlong(stroke)),
  );
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => [
    reach.reduce((least, point) => Math.min(least, point[axis]), Infinity),
    reach.reduce((most, point) => Math.max(most, point[axis]), -Infinity),
  ]);
  const side = Math.max(right - left, top - bottom);
  const margin = MARGIN * side;
  const [width, height] = [right - left + 2 * margin, top - bottom + 2 * margin];
  const printed = (length: number) => `${format((length * METRES[unit]) / METRES.mm)}mm`;
  const paths = drawing.outlines.map(({ strokes, closed }) => {
    const [x, y] = strokes[0].points[0];
    const commands = strokes.flatMap((stroke) => commandsOf(stroke, format)).join('');
    return `  <path d="M${format(x)} ${format(-y)}${commands}${closed ? 'Z' : ''}"/>\n`;
  });
  const box = [left - margin, -top - margin, width, height].map(format).join(' ');
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${printed(width)}" height="${printed(height)}" ` +
    `viewBox="${box}" fill="none" stroke="black" stroke-width="${format(LINE_WIDTH * side)}">\n` +
    `${paths.join('')}</svg>\n`
  );
}
