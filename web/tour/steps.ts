// The tour's steps and what each one says.
import type { Method } from '../../shared/options.ts';
import type { StepName } from '../worker/lessons.ts';

interface Step {
  title: string;
  text: string[];
  /** The method whose surface the step takes apart. */
  method?: Method;
  /** Whether a click on a patch sets the step's value. */
  picksPatch?: boolean;
}

export const STEPS: Record<StepName, Step> = {
  delaunay: {
    title: 'Delaunay tetrahedra',
    text: [
      'A scan says where its points are, but not which ones are neighbours. So join four points into a tetrahedron whenever the sphere through them holds no other point. These tetrahedra fill the convex hull, with no gap and no overlap.',
      'If the scan is dense enough, the surface is already here, among their faces. What remains is to say which tetrahedra are inside.',
    ],
  },
  alpha: {
    title: 'Alpha shapes',
    text: [
      'Imagine a ball that carves away whatever it can reach without touching a point. A tiny ball leaves dust, and a huge one leaves the convex hull. In between it no longer fits through the gaps in the scan, but still enters the real hollows.',
      'The mark is the smallest ball that leaves one whole solid. Alphasolid goes further, and lets the size follow the spacing from place to place.',
    ],
  },
  sculpturing: {
    title: 'Sculpturing',
    text: [
      'A ball cannot get into a sharp inner corner, so some tetrahedra stay there like webs and bury points beneath them.',
      'Sculpturing moves single tetrahedra across the boundary, where that uncovers a point or makes the surface smoother, and never changes the topology.',
    ],
  },
  tags: {
    title: 'Sharp edges and normals',
    text: [
      'Vertices are removed and moved for as long as every point stays within the tolerance. A few hundred triangles are usually left.',
      'Edges where the surface folds are tagged as sharp, and the dots mark where such edges meet or end. A smooth vertex gets one normal. A vertex on a crease gets one for each side, which is how the edge survives the smoothing.',
    ],
  },
  hull: {
    title: 'The simplicial hull',
    method: 'apatch',
    text: [
      'Tetrahedra are built above and below each triangle (grey), and more fill the wedges between neighbours (yellow). Together they form a thin shell, with the surface somewhere inside.',
      'Each carries one cubic polynomial, and the surface is where that is zero. Neighbours share their values and slopes, so the pieces join smoothly, except across sharp edges.',
    ],
  },
  patch: {
    title: 'One A-patch',
    method: 'apatch',
    picksPatch: true,
    text: [
      'Twenty numbers, set on a regular net in the tetrahedron, define its cubic. Red ones are positive, which means outside, and blue ones are negative. The patch (yellow) runs between them.',
      'A cubic could fold into several sheets. It cannot if the signs change only once on the way from the base to the apex, and the fit keeps to that rule.',
    ],
  },
  subdivision: {
    title: 'Subdivision',
    method: 'subdivision',
    text: [
      'A second way to a smooth surface starts from a coarse cage. Each level splits every triangle in four, and moves each vertex to an average of its neighbours. Along a sharp edge only the neighbours on that edge count, so it stays sharp.',
      'The fit moves, removes and retags the cage, so that the surface it leads to passes through the scan. The cage itself need not.',
    ],
  },
  refinement: {
    title: 'Implicit refinement',
    method: 'implicit',
    text: [
      'A third way needs no reduced mesh. Space is cut into a few large tetrahedra, and in each a polynomial imitates the signed distance to the solid. The tetrahedra that fit worst are split, round after round.',
      'The pieces here only meet, and you can see their seams. For the final surface each tetrahedron is split in twelve, which leaves enough freedom to join them smoothly.',
    ],
  },
};

export const STEP_NAMES = Object.keys(STEPS) as StepName[];
