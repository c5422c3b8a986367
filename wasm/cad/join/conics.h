#pragma once

#include <optional>
#include <span>

#include "brep/brep.h"

/// The conics through the points of a curve, in order from its first end to its last. Each gives
/// nothing if a point is farther off than `accuracy`. A closed curve has its first point twice.
namespace alphasolid::cad {

bool is_straight(std::span<const Vec3> points, double accuracy);

/// A whole circle starts in a direction that depends only on its axis, so that coaxial ones can
/// share their seams' ends.
std::optional<brep::Conic> circle_through(std::span<const Vec3> points, double accuracy);

std::optional<brep::Conic> ellipse_through(std::span<const Vec3> points, double accuracy);

}  // namespace alphasolid::cad
