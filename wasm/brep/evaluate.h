#pragma once

#include <optional>

#include "brep/curve.h"
#include "surface/surface.h"

namespace alphasolid::brep {

/// From the edge's first vertex to its second.
Path path_of(const Brep& brep, const Edge& edge);

/// Rising parameters of an edge's path, with both ends. Their polyline is within `accuracy` of it.
std::vector<double> polyline_places(const Path& path, double accuracy);

/// For each edge, the points at those places. The first and the last are its vertices.
std::vector<std::vector<Vec3>> edge_polylines(const Brep& brep, double accuracy);

/// A view of a face's surface, whatever its kind.
class FaceSurface {
 public:
  explicit FaceSurface(const Face& face);

  /// Null for a spline.
  const Primitive* primitive() const { return primitive_; }
  /// Of a point on the surface or near it.
  Vec2 parameters(const Vec3& point) const;
  /// With the outward normal.
  SurfacePoint at(const Vec2& parameters) const;
  /// Of a point near the surface.
  Offset offset(const Vec3& point) const;

 private:
  const Primitive* primitive_;
  const SplineSurface* spline_;
  std::array<Knots, 2> knots_;
};

/// Fills in Face::feet.
void find_vertex_feet(const Brep& brep, Face& face);

}  // namespace alphasolid::brep
