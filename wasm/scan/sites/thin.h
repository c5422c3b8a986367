#pragma once

#include <span>
#include <vector>

#include "geometry/points/local_fit.h"
#include "geometry/search/point_tree.h"
#include "scan/evidence.h"
#include "scan/sampling/viewpoint.h"

namespace alphasolid {

/// A scan of this size is quick to triangulate whole.
constexpr int kSmallScan = 20000;
/// In diameters: the finest tolerance that a larger scan is thinned for, unless it is told.
constexpr double kUsualDetail = 0.002;

/// A point chosen to stand for those around it.
struct Site {
  int source;  // Its index among the points.
  Vec3 position;
  double reach;    // No other site need be nearer than this.
  double support;  // The radius of the neighbourhood that `fit` was made to.
  LocalFit fit;
  double pitch;  // As in Samples.
  double noise;
  bool certain = true;  // False where an edge or another side was too near to denoise well.
};

/// Picks sites no closer than the noise allows, and in a large scan no closer than its shape
/// needs: far apart where it is flat, dense along edges and thin walls.
/// The points are distinct, in unit coordinates and in spatial order. Sites that were chosen
/// before can be `kept`, in the order of their sources.
std::vector<Site> choose_sites(std::span<const Vec3> points, const PointTree& tree,
                               const NoiseField& noise, const std::optional<Viewpoint>& viewpoint,
                               double detail = kUsualDetail, std::vector<Site> kept = {});

/// Makes a site of every point.
std::vector<Site> every_site(std::span<const Vec3> points, const PointTree& tree,
                             const NoiseField& noise);

std::vector<Vec3> positions_of(const std::vector<Site>& sites);

/// Drops the sites that have come too close to an earlier one.
void drop_crowded(std::vector<Site>& sites);

}  // namespace alphasolid
