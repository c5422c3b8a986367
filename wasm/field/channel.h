#pragma once

#include <span>
#include <vector>

#include "geometry/search/point_tree.h"
#include "geometry/search/triangle_tree.h"
#include "scan/clean.h"

namespace alphasolid {

/// An even choice among a scan's points, or all of a small one's, moved onto a mesh.
struct FieldSites {
  FieldSites(const TriangleTree& mesh, const CleanScan& scan);

  std::vector<Vec3> places;
  std::vector<int> sources;  // For each, its index in the Scan.
  double spacing = 0;
};

/// The nearest point of the mesh to each of these. Quickest when neighbours follow each other.
std::vector<Vec3> project(std::span<const Vec3> points, const TriangleTree& mesh);

struct FieldRange {
  double low = 0;
  double high = 0;
};

/// Over the points that were not set aside. Zero if none has a value.
FieldRange range_of(const Field& field, const CleanScan& scan);

/// A field at the sites, in shares of its range.
struct Channel {
  std::vector<float> values;  // NaN is a gap.
  double tolerance = 0;
  double noise = 0;  // Standard deviation.
};

/// `tree` holds the sites' places.
Channel channel_of(const Field& field, const FieldRange& range, const FieldSites& sites,
                   const PointTree& tree, double tolerance);

/// In standard deviations: noise goes this far at one site in 150,000.
constexpr double kBeyondNoise = 4.5;

/// The largest of the `residuals` at these sites, as a multiple of `aim`. Zero if they might be no
/// more than noise of this standard deviation.
double misfit(std::span<const int> sites, std::span<const float> residuals, double aim,
              double noise);

}  // namespace alphasolid
