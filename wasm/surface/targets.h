#pragma once

#include <vector>

#include "geometry/triangle_tree.h"
#include "scan/clean.h"

namespace alphasolid {

/// A point that a fit has to pass by.
struct Target {
  Vec3 point;
  Vec3 axis;         // A unit normal of either sign, or zero.
  double allowance;  // How far from the fit it may lie.
};

/// The samples, each allowed a little less than the tolerance, so that rounding cannot break it.
std::vector<Target> sample_targets(const CleanScan& scan, double tolerance);

/// Points of the reduced mesh where the scan has none. They keep a fit from bulging over a filled
/// gap, and cannot be missed.
std::vector<Target> gap_targets(const Mesh& reduced, const CleanScan& scan);

/// Checks every point of the scan against the mesh, and returns the worst of those that break the
/// promise in each neighbourhood.
std::vector<Target> missed_points(const CleanScan& scan, double tolerance,
                                  const TriangleTree& mesh);

}  // namespace alphasolid
