#pragma once

#include "brep/evaluate.h"
#include "brep/outline.h"

namespace alphasolid::brep {

/// The angle in (-pi, pi] that points the same way.
inline double wrapped(double angle) { return std::remainder(angle, 2 * kPi); }

/// A face laid flat. Its parameters are scaled to about lengths, and mirrored if that is needed to
/// have the face on the left of its loops.
class Domain {
 public:
  /// A point of an edge's polyline.
  struct Node {
    Vec2 place;
    int edge;
    int index;
  };

  Domain(const Face& face, const std::vector<std::vector<Vec3>>& polylines);

  const FaceSurface& surface() const { return surface_; }
  SurfacePoint at(const Vec2& place) const { return surface_.at(place.cwiseQuotient(scale_)); }
  /// Polygons, in which a pole is a side. The last node of each is followed by its first.
  const std::vector<std::vector<Node>>& loops() const { return loops_; }
  /// False if a loop goes round the surface, as it does until the face has its seam.
  bool closes() const { return closes_; }
  Outline outline() const;

 private:
  std::vector<Node> unrolled(const Loop& loop, const std::vector<std::vector<Vec3>>& polylines);
  void gather_loops();
  void find_scale();

  FaceSurface surface_;
  std::vector<std::vector<Node>> loops_;
  Vec2 scale_ = Vec2::Ones();
  bool closes_ = true;
};

}  // namespace alphasolid::brep
