#pragma once

#include <span>
#include <vector>

#include "field/channel.h"
#include "field/multilevel_spline.h"
#include "geometry/progress.h"

namespace alphasolid {

/// Adds a level wherever the residuals are beyond the tolerance and more than noise, until there is
/// no such place or the grid is finer than the sites. Each of up to four channels gets a lane, and
/// is left with its residuals.
MultilevelSpline fit_spline(std::span<const Vec3> sites, std::span<Channel> channels,
                            Progress& progress);

}  // namespace alphasolid
