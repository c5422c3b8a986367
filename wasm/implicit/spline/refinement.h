#pragma once

#include <span>
#include <vector>

#include "geometry/numerics/random.h"
#include "implicit/spline/tetrahedra.h"

namespace alphasolid {

/// A Delaunay tetrahedralisation of a ball round the origin that grows where a fit is bad
/// (Bajaj et al. 1995, section 3.2). Vertices keep their indices.
class Refinement {
 public:
  /// A fit's matrices then take about half a gigabyte.
  static constexpr int kMostCells = 120'000;

  /// Holds all points within `radius`. No cell of a span below `smallest` is split.
  Refinement(double radius, double smallest);

  const Tetrahedra& tetrahedra() const { return tetrahedra_; }

  /// Splits cells whose `badness` is above one, the worst first, each near its circumcentre. A cell
  /// that an earlier split touches waits for the next call. False if none could be split.
  bool split(std::span<const double> badness) { return split(badness, smallest_); }
  /// The same, down to another span.
  bool split(std::span<const double> badness, double smallest);
  /// Splits until the cell at each place has shrunk by a good step. False if none could be split.
  bool shrink_at(std::span<const Vec3> places);
  bool is_full() const;

 private:
  std::vector<int> cavity(int cell, const Vec3& point) const;
  double worst_shape(std::span<const int> cavity, const Vec3& point) const;
  Vec3 best_split_point(int cell);
  void rebuild();

  double radius_;
  double smallest_;
  Random random_{1};
  std::vector<Vec3> vertices_;
  std::vector<Vec3> centres_;
  Tetrahedra tetrahedra_{{}, {}};
};

/// The Delaunay tetrahedralisation of these points.
Tetrahedra delaunay_tetrahedra(std::span<const Vec3> points);

}  // namespace alphasolid
