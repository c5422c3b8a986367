#pragma once

#include <span>
#include <vector>

#include "field/spline_level.h"
#include "geometry/progress.h"

namespace alphasolid {

/// Values at the sites, scaled to a range of about one.
struct Channel {
  /// On the way in, the values; on the way out, what the spline leaves of them. NaN is a gap.
  std::vector<float> residuals;
  double tolerance = 0;
  double noise = 0;  // Standard deviation.
};

/// Adds a level wherever the residuals are beyond the tolerance and more than noise, until there is
/// no such place or the grid is finer than the sites.
std::vector<MultilevelSpline> fit_splines(std::span<const Vec3> sites, std::span<Channel> channels,
                                          Progress& progress);

}  // namespace alphasolid
