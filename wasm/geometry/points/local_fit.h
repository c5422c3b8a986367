#pragma once

#include <span>
#include <vector>

#include "geometry/search/point_tree.h"
#include "geometry/vec.h"

namespace alphasolid {

/// The principal axes of a neighbourhood, from the thinnest to the longest.
struct Spread {
  Vec3 centre;
  Mat3 axes;        // Columns.
  Vec3 deviations;  // Standard deviation along each.
};

Spread spread_of(std::span<const Vec3> points, std::span<const double> weights = {});

/// A quadratic height function over a neighbourhood's best plane.
class LocalFit {
 public:
  LocalFit() = default;
  explicit LocalFit(std::span<const Vec3> points, std::span<const double> weights = {});
  /// Over the plane across a unit `axis`, for points whose error is along it.
  LocalFit(std::span<const Vec3> points, const Vec3& axis);

  /// Signed, and measured along the plane's normal.
  double height_over(const Vec3& point) const;
  Vec3 project(const Vec3& point) const {
    return point - height_over(point) * to_local_.row(0).transpose();
  }
  Vec3 normal_at(const Vec3& point) const;

  const Vec3& centre() const { return centre_; }

  /// An unbiased estimate of the points' scatter about the fit.
  double residual() const { return residual_; }
  /// The larger principal curvature's magnitude.
  double curvature() const;

 private:
  using Terms = Eigen::Matrix<double, 6, 1>;

  void solve(std::span<const Vec3> points, std::span<const double> weights);
  Vec3 local(const Vec3& point) const { return to_local_ * (point - centre_) / size_; }
  static Terms terms_at(const Vec3& local);

  Vec3 centre_;
  Mat3 to_local_;  // Rows: the normal, and two tangents.
  Terms coefficients_;
  double size_ = 1;
  double residual_ = 0;
};

/// Gathers neighbourhoods, and reuses its buffers. One for each thread.
class Neighbourhood {
 public:
  Neighbourhood(std::span<const Vec3> points, const PointTree& tree) : all_(points), tree_(tree) {}

  /// The `k` nearest points, nearest first. Returns their radius.
  double gather_nearest(const Vec3& centre, int k);
  /// The nearest points, or more where they lie along one scan line. Returns their radius.
  double gather_patch(const Vec3& centre, int k);
  void gather_within(const Vec3& centre, double radius);

  /// The gathered points; an even selection, where there are more than a fit needs.
  const std::vector<Vec3>& points() const { return points_; }
  /// All that were gathered.
  const std::vector<Neighbour>& found() const { return found_; }

 private:
  void select();

  std::span<const Vec3> all_;
  const PointTree& tree_;
  std::vector<Neighbour> found_;
  std::vector<Vec3> points_;
};

/// The side of the square that each of `k` points in a disc stands for.
inline double spacing_in_disc(double radius, int k) { return radius * std::sqrt(kPi / k); }

}  // namespace alphasolid
