#pragma once

#include <span>
#include <vector>

#include "geometry/mesh.h"
#include "scan/thin.h"

namespace alphasolid {

/// Moves each site onto the surface that the points around it show. Beside an edge or a thin wall
/// that is the site's own side alone, so that edges stay sharp and walls stay double.
void denoise(std::vector<Site>& sites, std::span<const Vec3> points, const PointTree& tree,
             double noise);

/// Marks the points that hover near the surface, off the fits of the sites around them.
Flags hovering_points(std::span<const Vec3> points, const PointTree& tree,
                      const std::vector<Site>& sites, double noise);

}  // namespace alphasolid
