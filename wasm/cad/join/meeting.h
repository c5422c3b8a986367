#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "brep/primitive.h"

/// Where primitives meet, by Newton's method from a point nearby.
namespace alphasolid::cad {

using brep::Primitive;

/// In diameters: how far from its border an edge may lie. Between faces that are tangent or nearly
/// so, noise moves a border a long way.
constexpr double kMostStray = 0.07;

/// The curve that two primitives share.
struct Meeting {
  /// The curve's point near `point`. A tangent curve is where the normals agree, since surfaces
  /// that touch have no intersection that could be computed.
  Vec3 project(Vec3 point) const;

  Primitive a, b;
  bool tangent = false;
};

/// Whether the two touch, to within `gap`, along most of this border.
bool are_tangent(const Primitive& a, const Primitive& other, std::span<const Vec3> border,
                 double gap);

/// Whether the two cross or touch within `stray` of the border, all along it.
bool meet_along(const Primitive& a, const Primitive& b, std::span<const Vec3> border, double stray);

/// The point near `start` at which the two touch though they cross on every side of it, as equal
/// pipes do. Their edge has a kink there.
std::optional<Vec3> saddle_point(const Primitive& a, const Primitive& b, const Vec3& start,
                                 double gap);

/// The faces round a vertex.
struct Junction {
  /// The point that lies best on all surfaces and tangent curves. In a direction that they leave
  /// open it stays at `start`.
  Vec3 solve(Vec3 start) const;
  /// The distance to the farthest surface. That to a tangent curve counts for less, as the
  /// surfaces stay close beside one.
  double miss(const Vec3& point) const;

  std::vector<Primitive> surfaces;
  std::vector<std::array<int, 2>> tangent_pairs;
};

}  // namespace alphasolid::cad
