#pragma once

#include <vector>

#include "align/surfels.h"
#include "geometry/progress.h"

/// Iterated closest points, with distances to the tangent planes (Chen and Medioni 1992).
namespace alphasolid {

using Vec6 = Eigen::Matrix<double, 6, 1>;
using Mat6 = Eigen::Matrix<double, 6, 6>;

/// How a distance along `normal` changes as its point turns about the origin, and as it moves.
inline Vec6 distance_gradient(const Vec3& point, const Vec3& normal) {
  return (Vec6() << point.cross(normal), normal).finished();
}

/// Brings `moving` closer to `fixed`, from within a few steps, on so many of its coarse surfels.
Pose tightened(const Surfels& moving, const Surfels& fixed, Pose pose, int surfels);

struct PlacedView {
  const Surfels* surfels;
  Pose pose;
  double overlap = 0;   // The share of it that other views saw too.
  double residual = 0;  // The root mean square of its distances to them there.
};

/// Moves all but the first at once, so that no error piles up round a loop (Neugebauer 1997).
/// What the overlaps leave open stays as it is. Sets the figures.
void tighten_together(std::vector<PlacedView>& views, Progress& progress);

}  // namespace alphasolid
