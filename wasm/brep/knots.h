#pragma once

#include <vector>

#include "geometry/mesh.h"

namespace alphasolid::brep {

/// The four cubic B-splines that are not zero at a place.
struct Basis {
  int span;  // Also the first of their controls.
  Vec4 values;
  Vec4 slopes;
};

/// The knots of a cubic spline that is clamped at both ends.
class Knots {
 public:
  /// Evenly spaced from 0 to 1.
  explicit Knots(int spans = 1);
  explicit Knots(std::vector<double> values) : values_(std::move(values)) { find_polynomials(); }

  /// Each once.
  const std::vector<double>& values() const { return values_; }
  int spans() const { return count(values_) - 1; }
  int controls() const { return spans() + 3; }
  double width(int span) const { return values_[span + 1] - values_[span]; }

  /// Beyond the ends, these continue the first and the last span.
  int span_at(double t) const;
  Basis at(double t) const;
  /// A span's B-splines, as rows of the coefficients of 1, s, s^2 and s^3. Over it, s runs 0 to 1.
  const Eigen::Matrix4d& polynomials(int span) const { return polynomials_[span]; }
  /// The control that makes the spline equal to its parameter.
  double greville(int control) const;

  /// Halves these spans, and any that would be over twice as wide as a neighbour. `rows` of
  /// controls become those of the same spline.
  void halve(Flags spans, Eigen::MatrixXd* rows = nullptr);

 private:
  /// With the end ones repeated: span k starts at knot k + 3.
  double knot(int index) const;
  void insert(int span, Eigen::MatrixXd* rows);
  void find_polynomials();

  std::vector<double> values_;
  std::vector<Eigen::Matrix4d> polynomials_;
};

}  // namespace alphasolid::brep
