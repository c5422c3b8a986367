// What the viewer shows, as a function of the state.
import { METHODS } from '../../shared/options.ts';
import type { Frame, Vector } from '../../shared/stages.ts';
import { currentComparison, shownDesign, shownResult, toView } from '../state/derived.ts';
import type { Scan, State } from '../state/state.ts';
import { COLOURS } from '../viewer/colours.ts';
import type { MeshDrawable, Picture } from '../viewer/drawables.ts';
import type { StageResult } from '../worker/service.ts';
import type { MeshView, PointsView } from '../worker/views.ts';
import { deviationMap, fieldMap, noiseMap, referenceMap } from './colour-map.ts';
import { colouredByKind, faceEdges, faceOutline } from './design.ts';
import { creases, dots, markers, pins, plainMesh, wires } from './parts.ts';
import { remember } from '../state/remember.ts';
import { rulerPicture } from './ruler.ts';
import { valueGrid } from './value-grid.ts';
import { axesPicture, pairingPictures, viewColours } from './views.ts';

/** How high a field's largest value stands over the surface, in the view frame. */
const RELIEF = 0.09;

/** A point is drawn over the deviation map if it lies past this share of the tolerance. */
const FAR_SHARE = 0.75;

const inView = remember((places: Vector[], view: Frame) =>
  Float32Array.from(places.flatMap((place) => toView(view, place))),
);

const positionsOf = remember((place: Vector) => Float32Array.from(place));

/** How far along a slanting line of sight a point may lie under the mesh. */
function depthOfPoints(result: StageResult | undefined, view: Frame): number {
  return (1.5 * (result?.deviation?.max ?? 0)) / view.diameter;
}

function pointsPicture(
  state: State,
  { points, view }: Scan,
  result: StageResult | undefined,
): Picture {
  if (!points) return {};
  const { display, results, selection, tool } = state;
  const plain = dots(points);
  const seenThrough = depthOfPoints(result, view) + plain.size;
  const scanDots = () => {
    const byView = display.colouring === 'views' ? viewColours(points) : undefined;
    const colours = display.colouring === 'natural' ? points.colours : byView;
    if (result && byView) return { ...plain, colours, seenThrough };
    const noise = noiseMap(state);
    if (noise) return { ...plain, map: noise, shaded: !result, ...(result && { seenThrough }) };
    const map = referenceMap(state) ?? fieldMap(state, points.fields);
    if (!result) return { ...plain, colours, map, shaded: true };
    const overMesh = display.points || tool === 'box' || tool === 'lasso';
    return (
      overMesh && { ...plain, colour: COLOURS.pointsOverMesh, size: 0.6 * plain.size, seenThrough }
    );
  };
  const strays = display.doubts ? results.cleaning?.strays : undefined;
  return {
    points: scanDots(),
    strays: strays && {
      ...plain,
      indices: strays,
      colour: COLOURS.stray,
      leastPixels: 3,
      seenThrough,
    },
    selection: selection && {
      ...markers(plain.positions, COLOURS.selected, 2),
      size: plain.size,
      indices: selection,
    },
  };
}

/** Means over the surface, and on top of them each point that is near the limit or past it. */
const deviationDetail = remember(
  (values: Float32Array, limit: number, mesh: MeshView, points: PointsView, spacing: number) => {
    const far: number[] = [];
    values.forEach((value, i) => Math.abs(value) > FAR_SHARE * limit && far.push(i));
    const range = { values, low: -limit, high: limit };
    return {
      grid: valueGrid(points.positions, range, mesh.positions, spacing),
      far: Int32Array.from(far),
    };
  },
);

function deviationPicture(
  state: State,
  { points, view }: Scan,
  result: StageResult,
  mesh: MeshDrawable,
): Picture {
  const own = deviationMap(state, result);
  const [map, { cleaning }] = [own ?? referenceMap(state), state.results];
  if (!map || !points || !cleaning) return {};
  const spacing = cleaning.spacing / view.diameter;
  const { grid, far } = deviationDetail(map.values, map.high, result.mesh, points, spacing);
  return {
    mesh: { ...mesh, map, grid, contours: false, regions: false },
    // A part may differ from its reference over whole faces, which the surface shows better.
    far: own && {
      ...dots(points),
      indices: far,
      map,
      leastPixels: 3,
      seenThrough: depthOfPoints(result, view),
    },
  };
}

function meshPicture(state: State, result: StageResult): Picture & { mesh: MeshDrawable } {
  const { display } = state;
  const { mesh, shape, stage } = result;
  const map = fieldMap(state, mesh.fields);
  const field = { map, contours: display.contours, regions: display.regions };
  const lifted = !!map && display.relief;
  const plain = plainMesh(mesh);
  return {
    mesh: {
      ...plain,
      ...(!lifted && field),
      // The reduced mesh is all about its triangles, so its edges always show.
      shading: stage === 'reduced' && display.shading === 'smooth' ? 'wireframe' : display.shading,
      colours: display.colouring === 'natural' ? mesh.colours : undefined,
      patchColours: display.colouring === 'patches' && !!mesh.patches,
      filled: display.doubts ? mesh.filled : undefined,
      closed: shape.watertight,
      capped: !!state.section && shape.watertight,
    },
    relief: lifted && { ...plain, ...field, relief: RELIEF, opacity: 0.55, intangible: true },
    creases: display.creases && creases(mesh),
    cage: display.cage &&
      mesh.cage && {
        ...wires(mesh.cage),
        pixels: result.settings.method === 'subdivision' ? 1.5 : 1,
      },
  };
}

function designPicture(state: State, mesh: MeshDrawable): Picture {
  const design = shownDesign(state);
  if (!design) return {};
  const { display, face } = state;
  return {
    mesh: { ...mesh, ...(display.colouring === 'natural' && colouredByKind(design)) },
    creases: display.creases && faceEdges(design),
    face: face !== undefined && faceOutline(design, face),
  };
}

function annotations(state: State, scan: Scan): Picture {
  const { display, results, ruler, motion, spotlight } = state;
  const doubtful = display.doubts ? results.solid?.figures.doubtful : undefined;
  const reference = display.reference ? currentComparison(state)?.mesh : undefined;
  return {
    ...(motion && axesPicture(motion, scan.view)),
    doubtful: doubtful && pins(inView(doubtful, scan.view), COLOURS.doubtful, 9),
    spotlight: spotlight && {
      ...pins(positionsOf(spotlight), COLOURS.selected, 16),
      seenThrough: 0.04,
    },
    reference: reference && {
      ...plainMesh(reference),
      colour: COLOURS.reference,
      opacity: 0.35,
      intangible: true,
    },
    ...rulerPicture(ruler),
  };
}

function resultPicture(state: State, scan: Scan, result: StageResult | undefined): Picture {
  const meshes = result && meshPicture(state, result);
  return {
    ...pointsPicture(state, scan, result),
    ...meshes,
    ...(meshes && designPicture(state, meshes.mesh)),
    ...(result && meshes && deviationPicture(state, scan, result, meshes.mesh)),
    ...annotations(state, scan),
  };
}

/** One picture, or one for each method while they are compared. */
export function pictures(state: State): Picture[] {
  const { scan, comparing, comparison, preview, stage } = state;
  if (!scan) return [];
  if (state.pairing) return pairingPictures(state.pairing, scan);
  if (comparing) {
    return METHODS.map((method) => {
      const entry = comparison[method];
      return resultPicture(state, scan, typeof entry === 'object' ? entry : undefined);
    });
  }
  if (preview && stage === 'surface') {
    const { selection } = pointsPicture(state, scan, undefined);
    const sharp = state.display.creases && creases(preview);
    return [{ mesh: plainMesh(preview), creases: sharp, selection, ...rulerPicture(state.ruler) }];
  }
  return [resultPicture(state, scan, shownResult(state))];
}
