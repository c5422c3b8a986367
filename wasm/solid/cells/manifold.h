#pragma once

#include "geometry/delaunay/triangulation.h"

namespace alphasolid {

/// Relabels cells around each pinched edge and vertex until the boundary is a manifold.
void make_manifold(const Triangulation& cells, Labels& labels);

}  // namespace alphasolid
