#include "reduce/leash.h"

namespace alphasolid {
namespace {

/// A true corner can lie this far beyond the face that chamfers it, and a true rim this far beyond
/// the last samples, in lengths of that face's longest edge.
constexpr double kCornerReach = 1.2;
constexpr double kRimReach = 0.4;

}  // namespace

Leash::Leash(const Mesh& dense, double tolerance)
    : dense_(dense), tree_(dense), tolerance_(tolerance) {}

bool Leash::is_near(const Vec3& point, double edges) const {
  const Foot foot = tree_.nearest(point, -1, tolerance_);
  const auto [a, b, c] = dense_.corners(foot.triangle);
  const double longest = std::max({(a - b).norm(), (b - c).norm(), (c - a).norm()});
  return foot.squared_distance <= square(tolerance_ + edges * longest);
}

bool Leash::holds(const HalfEdgeMesh& mesh, const MeshEdit& edit) const {
  if (edit.added[0].vertices[0] != MeshEdit::kFreeVertex) {
    const Corners face = mesh.corners(edit, 0);
    return is_near((face[0] + face[1]) / 2, kRimReach);
  }
  for (int i = 0; i < count(edit.added); ++i) {
    const Corners face = mesh.corners(edit, i);
    for (const int k : {0, 2})
      for (const double along : {0.0, 0.25, 0.5, 0.75})
        if (edit.added[i].sharp[k] &&
            !is_near(face[0] + along * (face[k / 2 + 1] - face[0]), kRimReach))
          return false;
  }
  return is_near(edit.position, kCornerReach);
}

}  // namespace alphasolid
