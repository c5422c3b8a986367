#pragma once

#include <vector>

#include "geometry/delaunay/triangulation.h"
#include "scan/clean.h"

namespace alphasolid {

/// An outward normal for each sample, as long as it is certain: from 0 to 1.
///
/// A sample's Voronoi cell is long across the surface, which gives its axis. An empty ball lies on
/// one side of the surface at every sample that it touches, which relates their signs, also across
/// a sharp edge, a thin wall, or the gap between two bodies. The scaffold counts as outside.
std::vector<Vec3> orient(const Triangulation& cells, const Samples& samples);

}  // namespace alphasolid
