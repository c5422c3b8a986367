// What the viewer shows, as a function of the state.
import { METHODS } from '../../shared/options.ts';
import type { Frame, Vector } from '../../shared/stages.ts';
import { shownResult, toView } from '../state/derived.ts';
import type { Scan, State } from '../state/state.ts';
import { COLOURS } from '../viewer/colours.ts';
import type { Picture } from '../viewer/drawables.ts';
import type { StageResult } from '../worker/service.ts';
import { deviationMap, fieldMap } from './colour-map.ts';
import { creases, dots, markers, plainMesh, wires } from './parts.ts';
import { remember } from './remember.ts';

/** How high a field's largest value stands over the surface, in the view frame. */
const RELIEF = 0.09;

const flatten = remember((places: Vector[]) => Float32Array.from(places.flat()));

const inViewOf = remember((view: Frame) =>
  remember((places: Vector[]) => flatten(places.map((place) => toView(view, place)))),
);

function pointsPicture(
  state: State,
  { points, view }: Scan,
  result: StageResult | undefined,
): Picture {
  if (!points) return {};
  const { display, results, selection, tool } = state;
  const plain = dots(points);
  const seenThrough = (1.5 * (result?.deviation?.max ?? 0)) / view.diameter + plain.size;
  const scanDots = () => {
    const deviation = deviationMap(state, result);
    if (deviation) return { ...plain, map: deviation, size: 2.4 * plain.size, seenThrough };
    const colours = display.colouring === 'natural' ? points.colours : undefined;
    if (!result) return { ...plain, colours, map: fieldMap(state, points.fields) };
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

function meshPicture(state: State, result: StageResult): Picture {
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
    relief: lifted && { ...plain, ...field, relief: RELIEF, opacity: 0.55 },
    creases: display.creases && creases(mesh),
    cage: display.cage && mesh.cage && wires(mesh.cage),
  };
}

function annotations({ display, results, ruler }: State, scan: Scan): Picture {
  const doubtful = display.doubts ? results.solid?.figures.doubtful : undefined;
  const ends = flatten(ruler);
  return {
    doubtful: doubtful && markers(inViewOf(scan.view)(doubtful), COLOURS.doubtful, 9),
    rulerEnds: ruler.length > 0 && markers(ends, COLOURS.ruler, 10),
    ruler: ruler.length === 2 && {
      kind: 'lines',
      positions: ends,
      colour: COLOURS.ruler,
      pixels: 2.5,
      marker: true,
    },
  };
}

function resultPicture(state: State, scan: Scan, result: StageResult | undefined): Picture {
  return {
    ...pointsPicture(state, scan, result),
    ...(result && meshPicture(state, result)),
    ...annotations(state, scan),
  };
}

/** One picture, or one for each method while they are compared. */
export function pictures(state: State): Picture[] {
  const { scan, comparing, comparison, preview, stage } = state;
  if (!scan) return [];
  if (comparing) {
    return METHODS.map((method) => {
      const entry = comparison[method];
      return resultPicture(state, scan, typeof entry === 'object' ? entry : undefined);
    });
  }
  if (preview && stage === 'surface') {
    return [{ mesh: plainMesh(preview), creases: state.display.creases && creases(preview) }];
  }
  return [resultPicture(state, scan, shownResult(state))];
}
