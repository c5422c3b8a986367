#include "cad/intent/directions.h"

#include <algorithm>

#include "cad/segment/direct_fits.h"

namespace alphasolid::cad {
namespace {

/// In squared deviations. Chance gives more once in some thousands of times.
constexpr double kParallelLimit = 16, kSquareLimit = 14;
constexpr double kMostTilt = 0.2;  // In radians.

/// Features whose axes are parallel.
struct Family {
  /// What it would cost them to turn from the direction that suits them best.
  double cost(const Vec3& other) const {
    return other.dot(stiffness * other) - best.dot(stiffness * best);
  }
  double doubt() const { return std::sqrt(2 / stiffness.trace()); }

  std::vector<int> members;
  Mat3 stiffness;  // The inverse covariance of the direction.
  Vec3 best;
  Vec3 direction = best;
};

Mat3 stiffness_of(const Feature& feature, double noise) {
  const Primitive& surface = feature.surface;
  const Eigen::Matrix2d tilts =
      covariance(surface, feature.points, noise, Held::kNothing).block<2, 2>(kTilt, kTilt);
  const Vec3 u = surface.axis.unitOrthogonal();
  Eigen::Matrix<double, 3, 2> motion;
  motion << u.cross(surface.axis), u;
  return motion * (tilts.inverse() + Eigen::Matrix2d::Identity() / square(kMostTilt)) *
         motion.transpose();
}

/// The best fit along a direction. It turns about its points, since its origin may be far away.
Primitive turned(const Feature& feature, const Vec3& direction, double noise) {
  Primitive surface = feature.surface;
  const Vec3 axis = direction.dot(surface.axis) < 0 ? Vec3(-direction) : direction;
  if (surface.kind == Kind::kTorus) {
    Vec3 pivot = Vec3::Zero();
    for (const Vec3& point : feature.points) pivot += surface.spine(point) / count(feature.points);
    const Vec3 arm = surface.origin - pivot;
    surface.origin = pivot + arm - axis * axis.dot(arm);
  }
  surface.axis = axis;
  return fit_primitive(surface, feature.points, noise, Held::kDirection);
}

class Aligner {
 public:
  Aligner(std::vector<Feature>& features, double noise) : features_(features), noise_(noise) {}

  void run(Relations& relations) {
    std::vector<Family> singles;
    for (int f = 0; f < count(features_); ++f)
      if (features_[f].surface.kind != Kind::kSphere && !features_[f].points.empty())
        singles.push_back({{f}, stiffness_of(features_[f], noise_), features_[f].surface.axis});
    sort_by_doubt(singles);
    for (const Family& single : singles) join(single);
    relations.parallel = count(singles) - count(families_);
    sort_by_doubt(families_);
    for (int k = 0; k < count(families_); ++k) relations.square += make_square(k);
    for (const Family& family : families_) {
      for (const int f : family.members) {
        features_[f].surface = turned(features_[f], family.direction, noise_);
        features_[f].uncertainty.direction = family.doubt();
      }
    }
  }

 private:
  static void sort_by_doubt(std::vector<Family>& families) {
    std::stable_sort(families.begin(), families.end(),
                     [](const Family& a, const Family& b) { return a.doubt() < b.doubt(); });
  }

  /// By the covariance where that holds. A small curved face is fitted again, as its errors are far
  /// from linear.
  double cost_of(const Family& family, const Vec3& direction) const {
    constexpr double kLinear = 0.003, kFarOff = 400, kWidest = radians(25);
    const Feature& feature = features_[family.members[0]];
    const double linear = family.cost(direction);
    if (family.members.size() > 1 || family.doubt() < kLinear ||
        feature.surface.kind == Kind::kPlane)
      return linear;
    if (linear > kFarOff || direction.cross(family.best).norm() > kWidest)
      return std::max(linear, kFarOff);
    const Primitive surface = turned(feature, direction, noise_);
    if (!is_plausible(surface)) return kFarOff;
    const int points = count(feature.points);
    return (misfit(surface, feature.points, noise_) -
            misfit(feature.surface, feature.points, noise_)) *
           independent_points(points) / points;
  }

  void join(const Family& single) {
    std::pair<double, int> best = {kParallelLimit, -1};
    for (int k = 0; k < count(families_); ++k) {
      const Family& family = families_[k];
      const double cost =
          cost_of(single, family.best) / (1 + square(family.doubt() / single.doubt()));
      // A direction that many faces have is likely to be the next one's too.
      best = std::min(best, {cost - 2 * std::log(count(family.members)), k});
    }
    if (best.second < 0) return families_.push_back(single);
    Family& family = families_[best.second];
    family.members.push_back(single.members[0]);
    family.stiffness += single.stiffness;
    family.direction = family.best = principal_axes(family.stiffness).col(0);
  }

  /// To the families before it. Gives how many it is then square to.
  int make_square(int index) {
    Family& family = families_[index];
    std::vector<Vec3> partners, choices;
    for (int k = 0; k < index; ++k) {
      const Vec3& other = families_[k].direction;
      const Vec3 near = (family.best - other * other.dot(family.best)).normalized(),
                 aside = other.cross(near);
      const Vec3 direction =
          (near - aside * aside.dot(family.stiffness * near) / aside.dot(family.stiffness * aside))
              .normalized();
      if (!(cost_of(family, direction) <
            kSquareLimit * (1 + square(families_[k].doubt() / family.doubt()))))
        continue;
      choices.push_back(direction);
      for (const Vec3& partner : partners) choices.push_back(partner.cross(other).normalized());
      partners.push_back(other);
    }
    std::pair<double, int> best = {0, 0};
    for (const Vec3& choice : choices) {
      double merit = -cost_of(family, choice) / (2 * kSquareLimit);
      int squares = 0;
      for (int k = 0; k < index; ++k) {
        if (!are_square(choice, families_[k].direction)) continue;
        merit += squares < 2 ? 1 : 0.1;
        merit += 0.1 * std::log(count(families_[k].members));
        ++squares;
      }
      if (!(merit > best.first)) continue;
      best = {merit, squares};
      family.direction = choice;
    }
    return best.second;
  }

  std::vector<Feature>& features_;
  double noise_;
  std::vector<Family> families_;
};

}  // namespace

void align_directions(std::vector<Feature>& features, double noise, Relations& relations) {
  Aligner(features, noise).run(relations);
}

}  // namespace alphasolid::cad
