#pragma once

#include <span>
#include <vector>

#include "geometry/mesh.h"
#include "scan/sampling/viewpoint.h"
#include "scan/sites/thin.h"

namespace alphasolid {

/// Noise past this share of the spacing is more than a local fit's own error, and worth removing.
constexpr double kNoisyShare = 0.08;
/// Of the finest tolerance that the sites are for: less noise than this does a fit no harm.
constexpr double kNoisyDetail = 0.15;

/// Moves each site onto the surface that the points around it show. Beside an edge or a thin wall
/// that is the site's own side alone, so that edges stay sharp and walls stay double.
/// Sites with no more than `least_noise` stay, and those that lie on no side are dropped. For a
/// finer `detail` than usual, they keep more of the relief and more of the noise.
void denoise(std::vector<Site>& sites, std::span<const Vec3> points, const PointTree& tree,
             double least_noise, double detail = kUsualDetail);

/// The same for one view, whose error is all in depth. The sites keep their places in its picture.
void denoise_along_rays(std::vector<Site>& sites, std::span<const Vec3> points,
                        const PointTree& tree, const Viewpoint& viewpoint, double least_noise);

/// Marks the points that hover near the surface, off the fits of the sites around them.
Flags hovering_points(std::span<const Vec3> points, const PointTree& tree,
                      const std::vector<Site>& sites);

}  // namespace alphasolid
