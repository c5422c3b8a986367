#include "cad/intent/adjustment.h"

#include <limits>

#include "cad/segment/direct_fits.h"

namespace alphasolid::cad {
namespace {

/// In diameters. A miss that is less uncertain than this is fixed by earlier constraints,
constexpr double kFixed = 2e-7;
/// and it contradicts them if it is larger than this.
constexpr double kContradiction = 5e-6;
constexpr double kMostDoubt = 0.05;
constexpr int kPolishings = 2;

}  // namespace

Adjustment::Adjustment(std::vector<Feature>& features, double noise) : features_(features) {
  for (const Feature& feature : features) {
    fitted_.push_back(feature.surface);
    const ChangeMatrix prior = covariance(feature.surface, feature.points, noise, Held::kDirection);
    priors_.emplace_back(prior / std::max(1.0, prior.diagonal().maxCoeff() / square(kMostDoubt)));
    const Change free = freedoms(feature.surface.kind, Held::kDirection);
    for (int part = 0; part < free.size(); ++part)
      if (free[part] != 0) parts_.push_back(part);
    first_unknown_.push_back(count(parts_));
  }
  reset();
}

void Adjustment::reset() {
  values_.setZero(count(parts_));
  covariance_.setZero(count(parts_), count(parts_));
  for (int f = 0; f < count(features_); ++f)
    for (int i = first_unknown_[f]; i < first_unknown_[f + 1]; ++i)
      for (int j = first_unknown_[f]; j < first_unknown_[f + 1]; ++j)
        covariance_(i, j) = priors_[f](parts_[i], parts_[j]);
}

Primitive Adjustment::surface_at(int feature, const Eigen::VectorXd& values) const {
  Change change = Change::Zero();
  for (int i = first_unknown_[feature]; i < first_unknown_[feature + 1]; ++i)
    change[parts_[i]] = values[i];
  return changed(fitted_[feature], change);
}

Adjustment::Linear Adjustment::linearised(const Constraint& constraint,
                                          Eigen::VectorXd values) const {
  constexpr double kNudge = 1e-6;
  std::vector<Primitive> surfaces;
  for (const int f : constraint.features) surfaces.push_back(surface_at(f, values));
  Linear linear{.misses = constraint.misses(surfaces)};
  for (int k = 0; k < count(surfaces); ++k) {
    const int f = constraint.features[k];
    const auto misses_with = [&](int i, double value) {
      values[i] = value;
      surfaces[k] = surface_at(f, values);
      return constraint.misses(surfaces);
    };
    for (int i = first_unknown_[f]; i < first_unknown_[f + 1]; ++i) {
      const double value = values[i];
      const Vec3 above = misses_with(i, value + kNudge), below = misses_with(i, value - kNudge);
      linear.unknowns.push_back(i);
      linear.slopes.emplace_back((above - below) / (2 * kNudge));
      values[i] = value;
    }
    surfaces[k] = surface_at(f, values);
  }
  return linear;
}

/// Infinite if it contradicts the earlier constraints, or adds nothing to them.
double Adjustment::cost_of(const Linear& linear) const {
  constexpr double kRefused = kInfinity;
  Mat3 spread = Mat3::Zero();
  for (int i = 0; i < count(linear.unknowns); ++i)
    for (int j = 0; j < count(linear.unknowns); ++j)
      spread += covariance_(linear.unknowns[i], linear.unknowns[j]) * linear.slopes[i] *
                linear.slopes[j].transpose();
  const Mat3 axes = principal_axes(spread);
  double cost = 0;
  bool is_new = false;
  for (int k = 0; k < 3; ++k) {
    const double variance = axes.col(k).dot(spread * axes.col(k)),
                 miss = axes.col(k).dot(linear.misses);
    if (variance > square(kFixed)) {
      cost += square(miss) / variance;
      is_new = true;
    } else if (std::abs(miss) > kContradiction) {
      return kRefused;
    }
  }
  return is_new ? cost : kRefused;
}

/// Kalman's update for a measurement without error. `about` is where `linear` was taken.
void Adjustment::update(const Linear& linear, const Eigen::VectorXd& about) {
  for (int equation = 0; equation < 3; ++equation) {
    Eigen::VectorXd gain = Eigen::VectorXd::Zero(values_.size());
    double miss = linear.misses[equation], variance = 0;
    for (int k = 0; k < count(linear.unknowns); ++k) {
      const int i = linear.unknowns[k];
      gain += linear.slopes[k][equation] * covariance_.col(i);
      miss += linear.slopes[k][equation] * (values_[i] - about[i]);
    }
    for (int k = 0; k < count(linear.unknowns); ++k)
      variance += linear.slopes[k][equation] * gain[linear.unknowns[k]];
    if (!(variance > square(kFixed) / 3)) continue;
    values_ -= gain * (miss / variance);
    for (int i = 0; i < gain.size(); ++i)
      if (gain[i] != 0) covariance_.col(i) -= gain * (gain[i] / variance);
  }
}

bool Adjustment::impose(const Constraint& constraint, double limit) {
  const Eigen::VectorXd about = values_;
  const Linear linear = linearised(constraint, about);
  if (!(cost_of(linear) < limit)) return false;
  update(linear, about);
  imposed_.push_back(constraint);
  publish();
  return true;
}

void Adjustment::publish() {
  for (int f = 0; f < count(features_); ++f) features_[f].surface = surface_at(f, values_);
}

void Adjustment::finish() {
  for (int polishing = 0; polishing < kPolishings; ++polishing) {
    const Eigen::VectorXd about = values_;
    reset();
    for (const Constraint& constraint : imposed_) update(linearised(constraint, about), about);
  }
  publish();
  for (int f = 0; f < count(features_); ++f) {
    Change variances = Change::Zero();
    for (int i = first_unknown_[f]; i < first_unknown_[f + 1]; ++i)
      variances[parts_[i]] = std::max(covariance_(i, i), 0.0);
    Uncertainty& uncertainty = features_[f].uncertainty;
    uncertainty.position = std::sqrt(variances.segment<3>(kShift).sum());
    uncertainty.radius = std::sqrt(variances[kRadius]);
    uncertainty.second = std::sqrt(variances[kSecond]);
  }
}

}  // namespace alphasolid::cad
