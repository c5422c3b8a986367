// DXF of release 12, the version that needs no tables or handles and that every program reads.
import type { Unit } from '../lengths.ts';
import {
  type Drawing,
  isClosed,
  kindOf,
  numberFormat,
  type Point,
  type Stroke,
} from './drawing.ts';

type Group = [code: number, value: string | number];

const INSUNITS: Record<Unit, number> = { in: 1, ft: 2, mm: 4, cm: 5, m: 6, um: 13 };

const entity = (type: string, ...groups: Group[]): Group[] => [[0, type], [8, '0'], ...groups];

const at = ([x, y]: Point, code = 10): Group[] => [
  [code, x],
  [code + 10, y],
  [code + 20, 0],
];

function polyline(stroke: Stroke): Group[] {
  const closed = isClosed(stroke);
  const corners = closed ? stroke.points.slice(1) : stroke.points;
  return [
    ...entity('POLYLINE', [66, '1'], ...at([0, 0]), [70, closed ? '1' : '0']),
    ...corners.flatMap((point) => entity('VERTEX', ...at(point))),
    ...entity('SEQEND'),
  ];
}

function entityOf(stroke: Stroke): Group[] {
  const { points, arc } = stroke;
  if (kindOf(stroke) === 'curve') return polyline(stroke);
  if (!arc) return entity('LINE', ...at(points[0]), ...at(points[1], 11));
  const circle: Group[] = [...at(arc.centre), [40, arc.radius]];
  if (isClosed(stroke)) return entity('CIRCLE', ...circle);
  // An ARC always runs anticlockwise.
  const [from, to] = (arc.sweep > 0 ? points : points.toReversed()).map(
    ([x, y]) => (Math.atan2(y - arc.centre[1], x - arc.centre[0]) * 180) / Math.PI,
  );
  const degrees = (angle: number) => ((angle + 360) % 360).toFixed(9);
  return entity('ARC', ...circle, [50, degrees(from)], [51, degrees(to)]);
}

export function writeDxf(drawing: Drawing, unit: Unit | undefined): string {
  const section = (name: string, groups: Group[]): Group[] => [
    [0, 'SECTION'],
    [2, name],
    ...groups,
    [0, 'ENDSEC'],
  ];
  const header: Group[] = [
    [9, '$ACADVER'],
    [1, 'AC1009'],
    [9, '$INSUNITS'],
    [70, String(unit ? INSUNITS[unit] : 0)],
  ];
  const entities = drawing.outlines.flatMap(({ strokes }) => strokes.flatMap(entityOf));
  const format = numberFormat(drawing);
  return [...section('HEADER', header), ...section('ENTITIES', entities), [0, 'EOF']]
    .map(([code, value]) => `${code}\n${typeof value === 'number' ? format(value) : value}\n`)
    .join('');
}
