#pragma once

#include "geometry/delaunay/triangulation.h"
#include "scan/clean.h"

namespace alphasolid {

/// In spacings: how far a sample may be from a boundary face to be brought onto the boundary.
struct SculptReach {
  double from_corner;
  double from_plane;
};

/// Carves single cells away, to bring buried samples to the boundary and to make it smoother, with
/// look-ahead (Bernardini et al. 1997, section 6.3). It also adds cells by the same rules, since a
/// cut can err on either side. The boundary must be a manifold, and keeps its topology.
void sculpt(const Triangulation& cells, const Samples& samples, const SculptReach& reach,
            Labels& labels);

}  // namespace alphasolid
