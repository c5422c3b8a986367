#pragma once

#include <span>
#include <vector>

#include "geometry/delaunay/triangulation.h"

namespace alphasolid {

/// CGAL's finite cells, in no particular order: Delaunay without `weights`, and regular with them.
std::vector<Triangulation::Cell> delaunay_cells(std::span<const Vec3> points,
                                                std::span<const double> weights);

}  // namespace alphasolid
