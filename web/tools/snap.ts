// Takes what the picker sees to the corner, centre, edge or face that the user means.
import { Vector3 } from 'three';

import type { Vector } from '../../shared/stages.ts';
import { allOutlines, faceOutlines } from '../scene/design.ts';
import { keptBySection } from '../state/axes.ts';
import { shownDesign, shownResult, toView } from '../state/derived.ts';
import type { Feature } from '../state/measure.ts';
import { remember } from '../state/remember.ts';
import type { State } from '../state/state.ts';
import { gather } from '../viewer/layer.ts';
import { type Hit, REACH, type Sight } from '../viewer/picker.ts';
import type { StageResult } from '../worker/service.ts';
import { type Curve, edgeCurves, sectionCurves } from './curves.ts';
import { flatFaceAt } from './flat-faces.ts';

/** In pixels. An edge has less pull than a corner, so that the corner can be had. */
const EDGE_REACH = 6;
/** Of two features that are seen in line, as a box's corners are from above, the nearer wins. */
const PIXELS_FOR_DEPTH = 10;
/** In the view frame: about twice what a design's triangles miss its faces by. */
const DESIGN_ACCURACY = 4e-4;

const isDesign = (result: StageResult): result is StageResult<'cad'> => result.stage === 'cad';

function accuracyOf(result: StageResult): number {
  const { scan, deviation } = result;
  const tolerance = (deviation ?? scan.model)?.tolerance ?? 0;
  return isDesign(result)
    ? DESIGN_ACCURACY
    : Math.max(tolerance / scan.view.diameter, DESIGN_ACCURACY);
}

const edgesOf = (result: StageResult) =>
  isDesign(result) ? allOutlines(result) : result.mesh.sharpEdges;

const ownCurves = remember((result: StageResult) =>
  edgeCurves(result.mesh.positions, edgesOf(result), accuracyOf(result)),
);

const cutCurves = remember((result: StageResult, offset: number, ...normal: Vector) =>
  sectionCurves(result.mesh, edgesOf(result), { normal, offset }, accuracyOf(result)),
);

const outlineOf = remember(({ points }: Curve) =>
  Float32Array.from(points.slice(1).flatMap((point, i) => [...points[i], ...point])),
);

function curveFeature(curve: Curve, place: Vector3): Feature {
  const { points, isStraight, circle } = curve;
  const [first, last, outline] = [points[0], points[points.length - 1], outlineOf(curve)];
  if (circle) {
    const { centre, axis, radius } = circle;
    const kind = first === last ? 'circle' : 'arc';
    return { kind, position: centre.toArray(), direction: axis.toArray(), radius, outline };
  }
  const position = place.toArray();
  if (!isStraight) return { kind: 'curve', position, outline };
  const direction = last.clone().sub(first).normalize().toArray();
  return { kind: 'edge', position, direction, length: first.distanceTo(last), outline };
}

/** Of those within `reach` pixels of the pointer. */
function nearest<Item>(items: Iterable<[Item, Vector3]>, sight: Sight, reach: number) {
  let [found, least]: [[Item, Vector3] | undefined, number] = [undefined, Infinity];
  for (const [item, place] of items) {
    const pixels = sight.pixelsTo(place);
    const remoteness = pixels + PIXELS_FOR_DEPTH * place.dot(sight.ray.direction);
    if (pixels < reach && remoteness < least) [found, least] = [[item, place], remoteness];
  }
  return found;
}

/** Each segment's point that is nearest to the line of sight. */
function* pointsNearRay(curves: Curve[], { ray }: Sight): Generator<[Curve, Vector3]> {
  for (const curve of curves) {
    for (let i = 1; i < curve.points.length; i++) {
      const place = new Vector3();
      ray.distanceSqToSegment(curve.points[i - 1], curve.points[i], undefined, place);
      yield [curve, place];
    }
  }
}

function snapToCurves(state: State, result: StageResult, sight: Sight): Feature | undefined {
  const kept = keptBySection(state);
  const all = [
    ownCurves(result),
    ...(kept ? [cutCurves(result, kept.offset, ...kept.normal)] : []),
  ];
  const curves = all.flatMap((some) => some.curves);
  const corners = all.flatMap((some) =>
    some.corners.map((place): [null, Vector3] => [null, place]),
  );
  const corner = nearest(corners, sight, REACH);
  if (corner) return { kind: 'corner', position: corner[1].toArray() };
  const centres = curves.flatMap((curve): [Curve, Vector3][] =>
    curve.circle ? [[curve, curve.circle.centre]] : [],
  );
  const centre = nearest(centres, sight, REACH);
  if (centre) return { ...curveFeature(...centre), kind: 'centre' };
  const onCurve = nearest(pointsNearRay(curves, sight), sight, EDGE_REACH);
  return onCurve && curveFeature(...onCurve);
}

const faceOutline = remember((edges: Uint32Array, positions: Float32Array) =>
  gather(positions, 3, edges),
);

function designFace(design: StageResult<'cad'>, index: number, hit: Vector3): Feature | undefined {
  const { kind, origin, normal, axis, radius = 0, halfAngle = 0 } = design.figures.faces[index];
  const { view } = design.scan;
  const edges = faceOutlines(design).get(index);
  if (kind === 'spline' || !origin || !edges) return undefined;
  const [centre, direction] = [new Vector3(...toView(view, origin)), normal ?? axis];
  const [arm, along] = [hit.clone().sub(centre), new Vector3(...(direction ?? []))];
  if (kind === 'plane') centre.add(arm.projectOnPlane(along));
  if (kind === 'cylinder' || kind === 'cone') centre.add(arm.projectOnVector(along));
  return {
    kind,
    position: centre.toArray(),
    direction,
    outline: faceOutline(edges, design.mesh.positions),
    ...(kind === 'cone'
      ? { angle: 2 * halfAngle }
      : kind !== 'plane' && { radius: radius / view.diameter }),
  };
}

function snapToFace(state: State, result: StageResult, hit: Hit): Feature | undefined {
  if (hit.triangle === undefined) return undefined;
  const [design, place] = [shownDesign(state), new Vector3(...hit.position)];
  const face = design?.mesh.patches?.[hit.triangle] ?? -1;
  if (design && face >= 0) return designFace(design, face, place);
  const plane = flatFaceAt(result.mesh, hit.triangle);
  if (!plane) return undefined;
  const position = plane.projectPoint(place, new Vector3()).toArray();
  return { kind: 'plane', position, direction: plane.normal.toArray() };
}

export function snap(state: State, sight: Sight): Feature | undefined {
  const { hit } = sight;
  const point: Feature | undefined = hit && { kind: 'point', position: hit.position };
  // A preview, the tour and the methods side by side draw other meshes than the result's.
  const isDrawn = !(state.preview && state.stage === 'surface') && !state.tour && !state.comparing;
  const result = state.snapping && isDrawn ? shownResult(state) : undefined;
  if (!result) return point;
  return snapToCurves(state, result, sight) ?? (hit && snapToFace(state, result, hit)) ?? point;
}
