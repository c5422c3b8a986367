#include "brep/curve.h"

#include <algorithm>
#include <map>

#include "geometry/numerics/band_matrix.h"

namespace alphasolid::brep {
namespace {

double sample_at(const Knots& knots, int span, int sample, int samples) {
  return knots.values()[span] + knots.width(span) * sample / samples;
}

}  // namespace

Polyline::Polyline(std::vector<Vec3> points) : points_(std::move(points)), lengths_{0} {
  for (int k = 1; k < count(points_); ++k)
    lengths_.push_back(lengths_.back() + (points_[k] - points_[k - 1]).norm());
}

Vec3 Polyline::operator()(double t) const {
  const double along = t * length();
  const auto k = std::upper_bound(lengths_.begin() + 1, lengths_.end(), along) - lengths_.begin();
  if (k == count(lengths_)) return points_.back();
  return points_[k - 1] + (along - lengths_[k - 1]) / (lengths_[k] - lengths_[k - 1]) *
                              (points_[k] - points_[k - 1]);
}

Curve::Curve(const SplineCurve& spline) : knots_(spline.knots), controls_(3, knots_.controls()) {
  std::copy(spline.controls.begin(), spline.controls.end(), controls_.colwise().begin());
}

Curve::Curve(const Vec3& from, const Vec3& to) : controls_(3, 4) {
  controls_ << from, (2 * from + to) / 3, (from + 2 * to) / 3, to;
}

Curve::Curve(const Path& path, Knots knots, int samples)
    : knots_(std::move(knots)), controls_(Eigen::Matrix3Xd::Zero(3, knots_.controls())) {
  const int inner = knots_.controls() - 2;
  controls_.col(0) = path(0);
  controls_.col(inner + 1) = path(1);
  BandMatrix matrix(inner, 3);
  Eigen::MatrixX3d right = Eigen::MatrixX3d::Zero(inner, 3);
  for (int span = 0; span < knots_.spans(); ++span) {
    for (int sample = 0; sample < samples; ++sample) {
      const double t = sample_at(knots_, span, sample, samples);
      const Vec4 values = knots_.at(t).values;
      const Vec3 miss = path(t) - controls_.middleCols<4>(span) * values;
      const int first = std::max(1 - span, 0), last = std::min(inner - span, 3);
      for (int i = first; i <= last; ++i) {
        right.row(span + i - 1) += values[i] * miss;
        for (int j = first; j <= i; ++j)
          matrix(span + i - 1, span + j - 1) += values[i] * values[j];
      }
    }
  }
  const BandCholesky cholesky(std::move(matrix));
  for (int k = 0; k < 3; ++k) controls_.row(k).segment(1, inner) = cholesky.solve(right.col(k));
}

Curve Curve::following(const Path& path, Knots knots, double accuracy) {
  constexpr int kSamples = 4;
  constexpr int kMostHalvings = 9;  // For a path that has a corner.
  // Halving keeps every sample, and a path may be slow to evaluate.
  std::map<double, Vec3> known;
  const Path remembered = [&](double t) {
    const auto [entry, is_new] = known.try_emplace(t);
    return is_new ? entry->second = path(t) : entry->second;
  };
  for (int halvings = 0;; ++halvings) {
    Curve curve(remembered, knots, kSamples);
    Flags missed(knots.spans());
    for (const auto& [t, point] : known)
      if ((curve(t) - point).norm() > accuracy) missed[knots.span_at(t)] = 1;
    if (halvings == kMostHalvings || std::count(missed.begin(), missed.end(), 1) == 0) return curve;
    knots.halve(missed);
  }
}

Vec3 Curve::operator()(double t) const {
  const Basis basis = knots_.at(t);
  return controls_.middleCols<4>(basis.span) * basis.values;
}

std::vector<Vec3> Curve::trace(int steps) const {
  constexpr std::array kEndShares = {1.0 / 64, 1.0 / 4};  // Of a step.
  std::vector<double> places;
  for (int span = 0; span < knots_.spans(); ++span)
    for (int k = span == 0 ? 1 : 0; k < steps; ++k)
      places.push_back(sample_at(knots_, span, k, steps));
  for (const double share : kEndShares)
    places.insert(places.end(), {share * knots_.width(0) / steps,
                                 1 - share * knots_.width(knots_.spans() - 1) / steps});
  std::sort(places.begin(), places.end());
  std::vector<Vec3> points = {controls_.leftCols<1>()};
  for (const double t : places) points.push_back((*this)(t));
  points.emplace_back(controls_.rightCols<1>());
  return points;
}

SplineCurve Curve::geometry() const {
  return {knots_.values(), {controls_.colwise().begin(), controls_.colwise().end()}};
}

Vec3 nearest_on(const std::vector<Vec3>& line, const Vec3& point) {
  Vec3 best = line[0];
  for (int k = 1; k < count(line); ++k) {
    const Vec3 along = line[k] - line[k - 1];
    const double share = std::clamp(along.dot(point - line[k - 1]) / along.squaredNorm(), 0.0, 1.0);
    const Vec3 foot = line[k - 1] + share * along;
    if ((foot - point).squaredNorm() < (best - point).squaredNorm()) best = foot;
  }
  return best;
}

std::vector<Vec3> points_along(const Path& path, int steps) {
  std::vector<Vec3> points;
  points.reserve(steps + 1);
  for (int k = 0; k <= steps; ++k) points.push_back(path(1.0 * k / steps));
  return points;
}

}  // namespace alphasolid::brep
