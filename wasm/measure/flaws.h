#pragma once

#include <vector>

#include "geometry/mesh.h"
#include "scan/evidence.h"

// What would spoil a result that is closed and near its points. Each gives the places.

namespace alphasolid {

std::vector<Vec3> crossing_places(const Mesh& mesh);

/// The edges that bend further than any edge of a part but a blade's.
std::vector<Vec3> fold_places(const Mesh& mesh);

/// The vertices that are farther from `solid` than the widened tolerance, beyond what a true corner
/// may stand out from the triangle that cuts it off.
std::vector<Vec3> strayed_vertices(const Mesh& mesh, const Mesh& solid, const NoiseField& noise,
                                   double tolerance);

}  // namespace alphasolid
