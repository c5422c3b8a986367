#pragma once

#include <span>

#include "scan/scan.h"

namespace alphasolid {

/// So few of the points that a slider follows, as a worse scanner would give them: with Gaussian
/// `noise` along each axis, and with strays in proportion to it.
Scan roughened(std::span<const Vec3> points, double noise);

}  // namespace alphasolid
