#pragma once

#include <span>
#include <vector>

#include "geometry/search/point_tree.h"

namespace alphasolid {

/// The standard deviation of what a quadratic through each site's neighbours fails to predict,
/// taken robustly so that edges in the field do not count. `tree` holds `sites`, and NaN is a gap.
double field_noise(std::span<const Vec3> sites, const PointTree& tree,
                   std::span<const float> values);

}  // namespace alphasolid
