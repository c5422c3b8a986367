// The tour's steps and what each one says.
import type { Settings } from '../../shared/options.ts';
import type { StepName } from '../worker/lessons.ts';

interface Step {
  title: string;
  text: string[];
  /** It is answered by moving the step's control. */
  question: string;
  answer: string;
  source: string;
  /** Those that the step is shown with, in place of the user's, for its slider's value. */
  settings?: (value: number | undefined) => Partial<Settings>;
  /** Whether the slider changes only how the lesson is drawn. */
  slidesOnPage?: true;
}

const BERNARDINI =
  'Bernardini, Bajaj, Chen and Schikore 1997, “Automatic reconstruction of 3D CAD models from digital scans”';
const HOPPE = 'Hoppe et al. 1994, “Piecewise smooth surface reconstruction”';
const BAJAJ =
  'Bajaj, Bernardini and Xu 1995, “Automatic reconstruction of surfaces and scalar fields from 3D scans”';

/** The stops of the slider in the step on the reduced mesh, in shares of the diameter. */
export const TOLERANCES = [0.001, 0.0025, 0.005, 0.01, 0.02, 0.04];
export const USUAL_STOP = 2;

export function toleranceAt(stop = USUAL_STOP): number {
  return TOLERANCES[Math.min(Math.max(Math.round(stop), 0), TOLERANCES.length - 1)];
}

export const STEPS: Record<StepName, Step> = {
  points: {
    title: 'The raw points',
    slidesOnPage: true,
    text: [
      'A scanner gives a list of places where it met the surface, and nothing else: no edges, no faces, no inside or outside. Your eye joins them up at once. A program has to be told how.',
    ],
    question:
      'Take points away. Which goes first: the overall shape, or the small holes and thin walls?',
    answer:
      'The small features. One can be recovered only while the points lie closer together than it is wide.',
    source: `${BERNARDINI}, section 6.1`,
  },
  noise: {
    title: 'Noise and strays',
    text: [
      'Real points scatter about the surface, and a few land nowhere near it. This is a thin slice through the scan, with noise added (grey).',
      'Each point is moved onto a small surface that is fitted to its neighbours (blue). Those that no neighbours agree with are set aside (pink).',
    ],
    question: 'Add noise. Where does the blue line go wrong first: along a face, or at a corner?',
    answer:
      'At corners and thin walls. A noisier scan needs more neighbours to average, and there they belong to two faces.',
    source: `${BERNARDINI}, section 6.1, which names the problem and leaves it open`,
  },
  delaunay: {
    title: 'Delaunay tetrahedra',
    text: [
      'A scan says where its points are, but not which ones are neighbours. So join four points into a tetrahedron whenever the sphere through them holds no other point. These tetrahedra fill the convex hull, with no gap and no overlap.',
      'If the scan is dense enough, the surface is already here, among their faces. What remains is to say which tetrahedra are inside.',
    ],
    question: 'Cut into them. Where are the longest tetrahedra?',
    answer:
      'Wherever there are no points: across the hollows outside the part, and through its thickest places.',
    source: `${BERNARDINI}, section 4.3`,
  },
  alpha: {
    title: 'Alpha shapes',
    text: [
      'Imagine a ball that carves away whatever it can reach without touching a point. A tiny ball leaves dust, and a huge one leaves the convex hull. In between it no longer fits through the gaps in the scan, but still enters the real holes.',
      'The mark is about the smallest ball that cannot get inside. Alphasolid goes further, and lets the size follow the spacing from place to place.',
    ],
    question: 'Make the ball larger. At what radius does a hole close?',
    answer: "At the hole's own radius: a ball that is any larger cannot pass through it.",
    source: `${BERNARDINI}, sections 4.3 and 6.2`,
  },
  sculpturing: {
    title: 'Sculpturing',
    text: [
      'A ball cannot get into a sharp inner corner, so some tetrahedra stay there like webs and bury points beneath them (red).',
      'Sculpturing moves single tetrahedra across the boundary, where that uncovers a point or makes the surface smoother, and never changes the topology.',
    ],
    question:
      'Switch between before and after. Do the buried points lie along inner corners or outer ones?',
    answer:
      'Inner ones. The ball can roll right round an outer corner, and touches every point on it.',
    source: `${BERNARDINI}, section 6.3`,
  },
  tags: {
    title: 'Sharp edges and normals',
    settings: (stop) => ({ tolerance: { amount: toleranceAt(stop), relative: true } }),
    text: [
      'Vertices are removed and moved for as long as every point stays within the tolerance. A few hundred triangles are usually left.',
      'Edges where the surface folds are tagged as sharp (orange), and purple dots mark where such edges meet or end. A smooth vertex gets one normal (blue). A vertex on a crease gets one for each side, which is how the edge survives the smoothing.',
    ],
    question: 'Tighten the tolerance. Which faces get the new triangles?',
    answer:
      'The curved ones. A flat face is exact with a few, and needs more only to follow a curved rim.',
    source: `${BERNARDINI}, sections 7.1 and 7.5`,
  },
  hull: {
    title: 'The simplicial hull',
    settings: () => ({ method: 'apatch' }),
    text: [
      'Tetrahedra are built above and below each triangle (grey), and more fill the wedges between neighbours (yellow). Together they form a shell, with the surface (blue) somewhere inside.',
      'Each carries one cubic polynomial, and the surface is where that is zero. Neighbours share their values and slopes, so the pieces join smoothly, except across sharp edges.',
    ],
    question: 'Cut the shell away and back. Along which edges is there no yellow wedge?',
    answer:
      'The sharp ones. A wedge is there to blend two patches, and at a crease each runs on until it meets the other.',
    source: `${BERNARDINI}, section 8.1`,
  },
  patch: {
    title: 'One A-patch',
    settings: () => ({ method: 'apatch' }),
    text: [
      'Twenty numbers, set on a regular net in the tetrahedron, define its cubic. Red ones are positive, which means outside, and blue ones are negative. The patch (yellow) runs between them.',
      'A cubic could fold into several sheets. It cannot if the signs change only once on the way from the base to the apex, and the fit keeps to that rule.',
    ],
    question: 'Break the rule: pull the number at the apex through zero. What appears?',
    answer:
      'A second sheet, which cuts the apex off. The signs now change twice, so a line from the base meets the surface twice.',
    source: `${BERNARDINI}, sections 4.5 and 8.2`,
  },
  subdivision: {
    title: 'Subdivision',
    settings: () => ({ method: 'subdivision' }),
    text: [
      'A second way to a smooth surface starts from a coarse cage. Each level splits every triangle in four, and moves each vertex to an average of its neighbours. Along a sharp edge only the neighbours on that edge count, so it stays sharp.',
      'The fit moves, removes and retags the cage, so that the surface it leads to passes through the scan. The cage itself need not.',
    ],
    question: 'Go up the levels. Does a round part grow or shrink?',
    answer:
      'It shrinks, since an average lies inside a bend. So the fit puts the cage outside the scan there.',
    source: `${HOPPE}, sections 3.1 and 4`,
  },
  refinement: {
    title: 'Implicit refinement',
    settings: () => ({ method: 'implicit' }),
    text: [
      'A third way needs no reduced mesh. Space is cut into a few large tetrahedra, and in each a polynomial imitates the signed distance to the solid. The tetrahedra that fit worst are split, round after round.',
      'The pieces here only meet, and you can see their seams. For the final surface each tetrahedron is split in twelve, which leaves enough freedom to join them smoothly.',
    ],
    question: 'Play the rounds from the first. Where do the pieces get smallest?',
    answer:
      'At sharp edges and tight bends, which one smooth polynomial can follow only a little way.',
    source: `${BAJAJ}, sections 3.2 and 4`,
  },
  design: {
    title: 'Recovering the design',
    slidesOnPage: true,
    text: [
      'A smooth surface has the shape, but does not know that a hole is round. So regions are grown over the solid, and each takes the simplest of a plane, a cylinder, a cone, a sphere and a torus that fits its points.',
      'What is nearly parallel, square or equal is then made exactly so, and the faces are extended until they meet. What fits none of them stays a spline.',
    ],
    question:
      'Pull the faces apart. How many are there, against the patches of the smooth surface?',
    answer:
      'A machined part has tens of faces where it had hundreds of patches, and each has a few numbers that can be edited.',
    source: `${BERNARDINI}, section 9, leaves this open, and points to the review by Várady, Martin and Cox`,
  },
};

export const STEP_NAMES = Object.keys(STEPS) as StepName[];
