#pragma once

#include <optional>
#include <vector>

#include "brep/curve.h"
#include "brep/fit/borders.h"

namespace alphasolid::brep {

/// With this much caution, corners and sharp edges stay on the fitted surface.
constexpr int kMostCaution = 2;

/// Where an edge is to run, near the surface.
struct Route {
  Vec3 operator()(double t) const;

  Curve plan;
  /// The plan of a smooth edge holds only as seen from this direction. Zero for a sharp one.
  Vec3 view = Vec3::Zero();
  std::vector<Vec3> points = {};  // Near the surface, at evenly spaced parameters.
  bool straight = false;
  int detail = 0;
  int caution = 0;     // How often the charts beside it have been tangled.
  bool finest = true;  // Whether more detail would only follow the mesh's zigzags.
};

Polyline polyline_of(const HalfEdgeMesh& mesh, const Border& border);

/// A sharp border is followed to within a small part of the tolerance. Any other can go anywhere
/// that suits both its charts, so it gets the plainest curve with at least this `detail`.
Route route_along(const Atlas& atlas, const Border& border, double tolerance, int detail);

}  // namespace alphasolid::brep
