#pragma once

#include <span>
#include <vector>

#include "brep/fit/dense_mesh.h"
#include "brep/fit/face_fit.h"

namespace alphasolid::brep {

/// A spline with no shape yet, over these triangles as seen from `axis`, with a sample at each of
/// their vertices. It also reaches the `outline`, which may lie well beyond them.
FittedFace face_over(const DenseMesh& dense, std::span<const FaceId> triangles, const Vec3& axis,
                     std::span<const Vec3> outline);

}  // namespace alphasolid::brep
