#include "reduce/distance_bound.h"

#include <algorithm>

#include "geometry/half_edge/edit_shape.h"

namespace alphasolid {
namespace {

/// A true corner can lie this far beyond the face that chamfers it, in lengths of that face's
/// longest edge. Where samples were averaged or ranged, long edges are no sign of a corner, and the
/// shortest is the measure.
constexpr double kCornerReach = 1.2, kRoughCornerReach = 0.6;
constexpr double kLargestBendInSight = radians(100);

}  // namespace

DistanceBound::DistanceBound(const Solid& solid, const CleanScan& scan, double tolerance)
    : solid_(solid), scan_(scan), tree_(solid.mesh), tolerance_(tolerance) {}

bool DistanceBound::is_near(const Vec3& point, bool on_rim) const {
  const Foot foot = tree_.nearest(point, -1, tolerance_);
  if (foot.squared_distance <= square(tolerance_)) return true;
  if (on_rim || solid_.filled[foot.triangle]) return false;
  const auto [a, b, c] = solid_.mesh.corners(foot.triangle);
  const auto [shortest, longest] = std::minmax({(a - b).norm(), (b - c).norm(), (c - a).norm()});
  const double reach = scan_.viewpoint  ? 0
                       : scan_.denoised ? kRoughCornerReach * shortest
                                        : kCornerReach * longest;
  return foot.squared_distance <= square(tolerance_ + reach);
}

bool DistanceBound::stays_in_sight(const HalfEdgeMesh& mesh, const MeshEdit& edit) const {
  if (!scan_.viewpoint) return true;
  const auto hidden_area = [&](const Corners& corners) {
    return std::max(area_normal(corners).dot(scan_.viewpoint->ray(corners[0])), 0.0);
  };
  double gain = 0;
  for (const FaceId f : edit.removed) gain -= hidden_area(mesh.corners(f));
  for (int i = 0; i < count(edit.added); ++i) gain += hidden_area(mesh.corners(edit, i));
  return gain <= 0 && shape_after(mesh, edit).largest_bend <=
                          std::max(kLargestBendInSight, shape_before(mesh, edit).largest_bend);
}

bool DistanceBound::holds(const HalfEdgeMesh& mesh, const MeshEdit& edit) const {
  if (!stays_in_sight(mesh, edit)) return false;
  if (edit.added[0].vertices[0] != MeshEdit::kFreeVertex) {
    const Corners face = mesh.corners(edit, 0);
    return is_near((face[0] + face[1]) / 2, false);
  }
  for (int i = 0; i < count(edit.added); ++i) {
    const Corners face = mesh.corners(edit, i);
    for (const int k : {0, 2})
      for (const double along : {0.0, 0.25, 0.5, 0.75})
        if (edit.added[i].sharp[k] && !is_near(face[0] + along * (face[k / 2 + 1] - face[0]), true))
          return false;
  }
  return is_near(edit.position, false);
}

}  // namespace alphasolid
