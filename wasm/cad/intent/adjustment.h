#pragma once

#include <functional>

#include "cad/intent/feature.h"

namespace alphasolid::cad {

/// Up to three equations in the positions and sizes of a few features.
struct Constraint {
  std::vector<int> features;
  /// Lengths that are zero when it holds. It is given the features' surfaces, in that order.
  std::function<Vec3(const std::vector<Primitive>&)> misses;
};

/// A sequential least-squares adjustment of features whose directions are settled. Each constraint
/// is tested against what the points and all earlier constraints have left uncertain.
/// Benkő et al. 2002.
class Adjustment {
 public:
  Adjustment(std::vector<Feature>& features, double noise);

  /// Imposes it if that costs less than `limit` squared deviations. False otherwise, and also if
  /// it follows from the earlier ones.
  bool impose(const Constraint& constraint, double limit);
  /// Makes all that were imposed exact, and gives each feature its uncertainty.
  void finish();

 private:
  /// A constraint to first order in some of the unknowns.
  struct Linear {
    std::vector<int> unknowns;
    Vec3 misses;
    std::vector<Vec3> slopes;  // For each unknown.
  };

  Primitive surface_at(int feature, const Eigen::VectorXd& values) const;
  Linear linearised(const Constraint& constraint, Eigen::VectorXd values) const;
  double cost_of(const Linear& linear) const;
  void update(const Linear& linear, const Eigen::VectorXd& about);
  void reset();
  void publish();

  std::vector<Feature>& features_;
  std::vector<Primitive> fitted_;
  std::vector<ChangeMatrix> priors_;
  std::vector<int> first_unknown_ = {0};  // For each feature.
  std::vector<int> parts_;                // For each unknown: its place in a Change.
  Eigen::VectorXd values_;
  Eigen::MatrixXd covariance_;
  std::vector<Constraint> imposed_;
};

}  // namespace alphasolid::cad
