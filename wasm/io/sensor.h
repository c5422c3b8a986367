#pragma once

#include <span>

#include "scan/scan.h"

namespace alphasolid {

/// Whether a sensor at `place` can have recorded these points in this grid: seen from there, no
/// cell folds over its neighbours. A grid that was moved after it was recorded fails, and so does
/// a height map.
bool sees_grid(const Vec3& place, std::span<const Vec3> points, const Grid& grid);

}  // namespace alphasolid
