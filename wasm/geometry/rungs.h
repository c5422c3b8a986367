#pragma once

#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// A closed polygon.
using Contour = std::vector<Vec3>;

Vec3 tangent_at(const Contour& contour, int i);

/// Pairs of points, once round both contours and in their order, whose squared distances have the
/// least sum (after Fuchs, Kedem and Uselton 1977).
std::vector<Edge> rungs_between(const Contour& lower, const Contour& upper);

}  // namespace alphasolid
