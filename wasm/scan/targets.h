#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "geometry/search/point_tree.h"
#include "geometry/search/triangle_tree.h"
#include "scan/clean.h"

namespace alphasolid {

/// A point that a fit has to pass by.
struct Target {
  Vec3 point;
  Vec3 axis;         // A unit normal of either sign, or zero.
  double allowance;  // How far from the fit it may lie.
  double noise = 0;  // Of the raw points there,
  double pitch = 0;  // and their spacing.
};

/// What a fit may follow: the samples and points that the mesh of the stage before bears out.
/// On a clean scan that is all of them. On a rough one the others are counted, and never chased.
class Consensus {
 public:
  Consensus(const CleanScan& scan, double tolerance, const Mesh& guide);

  const CleanScan& scan() const { return scan_; }
  double tolerance() const { return tolerance_; }

  /// The samples, each allowed a little less than the tolerance, so that rounding cannot break it.
  std::vector<Target> sample_targets() const;
  /// Whether a point that may lie this far from a fit can be reached without leaving the guide.
  bool bears_out(const Vec3& point, double allowance) const;

 private:
  const CleanScan& scan_;
  double tolerance_;
  std::optional<TriangleTree> guide_;
};

/// Points of the reduced mesh where the scan has none. They keep a fit from bulging over a filled
/// gap, and cannot be missed.
std::vector<Target> gap_targets(const Mesh& reduced, const CleanScan& scan);

/// Checks every point of the scan against the mesh, and returns the worst of those that break the
/// promise in each neighbourhood.
std::vector<Target> missed_points(const Consensus& consensus, const TriangleTree& mesh);

/// The same, time after time, for a surface that changes in places. It remembers for each point a
/// base face over which the surface was near enough.
class PointCheck {
 public:
  explicit PointCheck(const Consensus& consensus);

  /// Looks at every point the first time, and then at those of the `stale` face slots. `mesh` is
  /// the surface around these, and `faces` has the base face of each of its triangles. A face stays
  /// stale only if one of its points is missed.
  std::vector<Target> missed(const TriangleTree& mesh, std::span<const FaceId> faces, Flags& stale);

 private:
  std::vector<Target> spaced_out(std::vector<Neighbour> missed) const;

  double allowance(double noise) const;

  const Consensus& consensus_;
  const CleanScan& scan_;
  std::vector<FaceId> witnesses_;
};

}  // namespace alphasolid
