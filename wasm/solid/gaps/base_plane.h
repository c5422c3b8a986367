#pragma once

#include <optional>

#include "solid/gaps/gaps.h"

namespace alphasolid {

using Plane = Eigen::Hyperplane<double, 3>;

/// The plane that an object stood on, or that it was cut by. Its normal points out of the solid.
struct BasePlane {
  Plane plane;
  double band;   // Vertices of the rim that are nearer than this belong on the plane.
  double share;  // Of the rim's length that is.
};

/// The plane of a gap whose rim lies mostly near one, with walls that meet it steeply.
std::optional<BasePlane> base_plane(const HalfEdgeMesh& mesh, const Gap& gap);

}  // namespace alphasolid
