#pragma once

#include <optional>

#include "geometry/mesh.h"

namespace alphasolid {

/// The sides of a box round the mesh, longest first. It is the smallest of those that stand on one
/// of the mesh's flat faces or principal axes.
Vec3 own_size(const Mesh& mesh);

/// The motion that stands a mesh on its base, with z up and x along its longest flat side. The
/// origin is on its axis if it is round, and else at the corner of its box. The base is the face
/// that looks about this way `down`, or else the largest that it can rest on.
Eigen::Isometry3d standing_motion(const Mesh& mesh, const std::optional<Vec3>& down);

}  // namespace alphasolid
