#pragma once

#include <span>

#include "geometry/search/point_tree.h"
#include "scan/evidence.h"

namespace alphasolid {

struct Roughness {
  double spacing;
  double noise;
};

/// Medians over some hundreds of places, of distinct points in unit coordinates and spatial order.
/// Throws InputError if the points look like no surface at any scale.
Roughness measure_roughness(std::span<const Vec3> points, const PointTree& tree);

}  // namespace alphasolid
