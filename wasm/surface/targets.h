#pragma once

#include <vector>

#include "geometry/half_edge_mesh.h"
#include "geometry/point_tree.h"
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

/// The same, time after time, for a surface that changes in places. It remembers for each point a
/// base face over which the surface was near enough.
class PointCheck {
 public:
  PointCheck(const CleanScan& scan, double tolerance);

  /// Looks at every point the first time, and then at those of the `stale` face slots. `mesh` is
  /// the surface around these, and `faces` has the base face of each of its triangles. A face stays
  /// stale only if one of its points is missed.
  std::vector<Target> missed(const TriangleTree& mesh, std::span<const FaceId> faces, Flags& stale);

 private:
  std::vector<Target> spaced_out(std::vector<Neighbour> missed) const;

  const CleanScan& scan_;
  double tolerance_;
  double allowance_;
  std::vector<FaceId> witnesses_;
};

}  // namespace alphasolid
