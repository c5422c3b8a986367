#pragma once

#include <span>
#include <vector>

#include "brep/fit/seams.h"

namespace alphasolid::brep {

/// The place on the trimmed faces that is nearest to a point.
struct PointFoot {
  int face = -1;
  int triangle = -1;  // Of the dense mesh.
  Vec3f offset;       // From there to the point.
};

/// Finds the feet that are missing or lie on a face that has `moved`. `edges` has the points of
/// each border's curve.
void find_feet(std::span<const Vec3> points, const DenseMesh& dense, const Layout& layout,
               const std::vector<FittedFace>& faces, const std::vector<std::vector<Vec3>>& edges,
               const Flags& moved, std::vector<PointFoot>& feet);

}  // namespace alphasolid::brep
