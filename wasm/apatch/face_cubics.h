#pragma once

#include <array>

#include "apatch/control_net.h"
#include "geometry/numerics/bernstein.h"

namespace alphasolid {

/// A base triangle, with the incentre at which it is split into three wedges.
struct FaceFrame {
  explicit FaceFrame(const Corners& at);

  /// Wedge k lies on side k: its corners are corner k, the next corner, the incentre, and the point
  /// one unit above that.
  std::array<Vec3, 4> wedge(int k) const {
    return {corners[k], corners[(k + 1) % 3], incentre, incentre + normal};
  }
  /// The wedge that holds the point with these barycentric coordinates, or is nearest to it.
  int wedge_at(const Vec3& weights) const;
  /// The barycentric coordinates of a direction's shadow on the plane, and of a point's.
  Vec3 weights_of_direction(const Vec3& direction) const { return slopes * direction; }
  Vec3 weights_of(const Vec3& point) const { return Vec3::UnitX() + slopes * (point - corners[0]); }

  Corners corners;
  Vec3 normal;
  Vec3 incentre_weights;
  Vec3 incentre;
  double inradius;
  double area;
  Mat3 slopes;  // Row k is the gradient of barycentric coordinate k.
};

/// What the function over one face is linear in: a value and a gradient for each corner, at 4k and
/// 4k + 1, and then a bow for each side, at 12 + 3k.
constexpr int kFaceUnknowns = 21;
constexpr int kFirstBow = 12;
using FaceUnknowns = Eigen::Matrix<double, kFaceUnknowns, 1>;

FaceUnknowns unknowns_of(const ControlNet& net, FaceId face);

/// The weights of the unknowns in b(corner a, corner b, x).
FaceUnknowns ordinate_form(const FaceFrame& frame, int a, int b, const Vec3& x);

/// For each wedge, a column of weights for each of its 20 ordinates. The three cubics join with C1.
/// The second derivative off the plane is left free by the construction, and is set to that of a
/// distance function with these `unknowns`, so that neighbouring faces describe the same function.
using WedgeForms = std::array<Eigen::Matrix<double, kFaceUnknowns, 20>, 3>;
WedgeForms wedge_forms(const FaceFrame& frame, const FaceUnknowns& unknowns);

}  // namespace alphasolid
