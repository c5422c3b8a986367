#pragma once

#include <span>
#include <vector>

#include "field/channel.h"
#include "field/multilevel_spline.h"
#include "geometry/progress.h"

namespace alphasolid {

/// Adds a level wherever the residuals are beyond the tolerance and more than noise, until there is
/// no such place or the grid is finer than the sites.
std::vector<MultilevelSpline> fit_splines(std::span<const Vec3> sites,
                                          std::vector<Channel> channels, Progress& progress);

}  // namespace alphasolid
