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
  double height_over(const Vec3& point) const {
    const Vec3 at = local(point);
    const double u = at[1], v = at[2];
    const Terms& c = coefficients_;
    return size_ * (at[0] - c[0] - u * (c[1] + u * c[3] + v * c[4]) - v * (c[2] + v * c[5]));
  }
  /// Along the plane's normal, to this height over the fit.
  Vec3 project(const Vec3& point, double height = 0) const {
    return point + (height - height_over(point)) * size_ * to_local_.row(0).transpose();
  }
  Vec3 normal_at(const Vec3& point) const;

  const Vec3& centre() const { return centre_; }

  /// An unbiased estimate of the points' scatter about the fit.
  double residual() const { return residual_; }
  /// The number of its points, or the sum of their weights.
  double weight() const { return weight_; }
  /// The larger principal curvature's magnitude.
  double curvature() const;

 private:
  using Terms = Eigen::Matrix<double, 6, 1>;

  void solve(std::span<const Vec3> points, std::span<const double> weights);
  [[gnu::always_inline]] Vec3 local(const Vec3& point) const {
    const double x = point[0] - centre_[0], y = point[1] - centre_[1], z = point[2] - centre_[2];
    const auto along = [&](int k) {
      return to_local_(k, 0) * x + to_local_(k, 1) * y + to_local_(k, 2) * z;
    };
    return {along(0), along(1), along(2)};
  }

  Vec3 centre_;
  Mat3 to_local_;       // Rows: the normal and two tangents, over `size_`.
  Terms coefficients_;  // Of 1, u, v, uu, uv and vv.
  double size_ = 1;
  double residual_ = 0;
  double weight_ = 0;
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
