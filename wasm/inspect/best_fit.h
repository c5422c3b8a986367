#pragma once

#include <span>

#include "geometry/mesh.h"
#include "geometry/progress.h"

namespace alphasolid::inspect {

/// The rigid motion that lays a scan's points on a reference mesh, with no first guess. Both are
/// about the origin, and about one across. The scan may show only part of the reference.
/// Dents and strays do not pull it. Where the shape leaves a choice, it stays near `given`.
Eigen::Isometry3d best_fit(std::span<const Vec3> points, const Mesh& reference,
                           const Eigen::Isometry3d& given, Progress& progress);

}  // namespace alphasolid::inspect
