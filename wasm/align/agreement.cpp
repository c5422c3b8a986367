#include "align/agreement.h"

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "align/icp.h"

namespace alphasolid {
namespace {

/// In steps: how far off a second layer is still noticed.
constexpr double kLayerReach = 1.5;
/// Cosines of the angle between normals.
constexpr double kAlikeNormals = 0.8, kCrossing = 0.6, kFacing = 0.5;

/// The other surface's surfel straight under this one, and not past its border.
const Surfel* foot_of(const Surfel& surfel, const Surfels& other, double reach) {
  const Surfel* near = other.nearest(surfel.position, reach);
  if (near == nullptr || near->at_border) return nullptr;
  return (surfel.position - near->position).cross(near->normal).norm() < 1.5 * other.spacing()
             ? near
             : nullptr;
}

double height_between(const Surfel& a, const Surfel& b) {
  return (a.position - b.position).dot((a.normal + b.normal).normalized());
}

void judge_by_sight(const Surfel& surfel, const Surfels& other, double margin, Agreement& found) {
  bool missed = false;
  for (const auto& [depths, to_map] : other.sights()) {
    const Surfel seen = surfel.moved(to_map);
    const std::optional<double> clearance = depths->clearance(seen.position);
    const double facing = seen.normal.dot(depths->towards_sensor(seen.position));
    // A wall along the rays is not seen, and a small error in their direction puts it in front.
    if (clearance && *clearance > margin && std::abs(facing) > 0.3) {
      ++found.blocking;
      return;
    }
    missed = missed || (!clearance && facing > kFacing);
  }
  found.missed += missed ? 1 : 0;
}

Agreement one_way(const Surfels& from, const Surfels& to, const Pose& pose, int most) {
  const double tolerance = tolerance_between(from, to);
  const auto some = std::span(from.coarse()).first(std::min(count(from.coarse()), most));
  Agreement found;
  for (const Surfel& own : some) {
    const Surfel surfel = own.moved(pose);
    const Surfel* foot = foot_of(surfel, to, kLayerReach);
    const double cosine = foot != nullptr ? surfel.normal.dot(foot->normal) : -1;
    const bool smooth = foot != nullptr && foot->smooth && surfel.smooth;
    if (cosine > kAlikeNormals && std::abs(height_between(surfel, *foot)) < tolerance) {
      ++found.shared;
    } else if (smooth &&
               (cosine > kAlikeNormals
                    ? std::abs(height_between(surfel, *foot)) > 2 * tolerance
                    : std::abs(cosine) < kCrossing &&
                          (surfel.position - foot->position).norm() < to.spacing() + tolerance)) {
      ++found.clashing;
    } else {
      judge_by_sight(surfel, to, 0.5 + 2 * tolerance, found);
    }
  }
  const double each = static_cast<double>(from.coarse().size()) / std::max(count(some), 1);
  return {each * found.shared, each * found.clashing, each * found.blocking, each * found.missed,
          found.shared / std::max(count(some), 1)};
}

}  // namespace

double tolerance_between(const Surfels& a, const Surfels& b) {
  constexpr double kLeast = 0.12;  // Scanners warp a view by about this much.
  return std::max(kLeast, 3 * std::hypot(a.noise(), b.noise()));
}

std::optional<double> height_over(const Surfel& surfel, const Surfels& other) {
  const Surfel* foot = foot_of(surfel, other, std::max(2 * other.spacing(), 0.5));
  if (foot == nullptr || surfel.normal.dot(foot->normal) < kAlikeNormals) return {};
  return height_between(surfel, *foot);
}

double Agreement::score() const { return shared - 6 * (clashing + blocking) - 0.5 * missed; }

double Agreement::against() const { return (clashing + blocking) / std::max(shared, 1.0); }

Agreement agreement(const Surfels& moving, const Surfels& fixed, const Pose& pose, int surfels) {
  const Agreement a = one_way(moving, fixed, pose, surfels);
  const Agreement b = one_way(fixed, moving, pose.inverse(), surfels);
  return {a.shared + b.shared, a.clashing + b.clashing, a.blocking + b.blocking,
          a.missed + b.missed, std::max(a.overlap, b.overlap)};
}

bool can_slide(const Surfels& moving, const Surfels& fixed, const Pose& pose, double caution) {
  constexpr double kLeastStiffness = 0.002;  // As if so many of the surfels faced the motion.
  constexpr double kFewestHolding = 1.5;
  double radius = 0;
  for (const Surfel& surfel : moving.coarse()) radius += surfel.position.squaredNorm();
  radius = std::sqrt(radius / count(moving.coarse()));

  // Each normal is paired with one that was measured apart from it, so that noise adds no
  // stiffness.
  Mat6 shared = Mat6::Zero(), whole = Mat6::Zero();
  int matches = 0;
  const auto add = [&](Mat6& products, const Surfel& surfel, const Vec3& second_normal) {
    const Mat6 product = distance_gradient(surfel.position / radius, surfel.normal) *
                         distance_gradient(surfel.position / radius, second_normal).transpose();
    products += (product + product.transpose()) / 2;
  };
  for (const Surfel& surfel : moving.coarse()) {
    add(whole, surfel, surfel.normal);
    const Surfel moved = surfel.moved(pose);
    const Surfel* foot = foot_of(moved, fixed, kLayerReach);
    if (foot == nullptr || moved.normal.dot(foot->normal) < kAlikeNormals ||
        std::abs(height_between(moved, *foot)) > tolerance_between(moving, fixed))
      continue;
    add(shared, surfel, pose.linear().transpose() * foot->normal);
    ++matches;
  }
  const Eigen::SelfAdjointEigenSolver<Mat6> ways(shared / std::max(matches, 1));
  const double least = caution * std::max(kLeastStiffness, kFewestHolding / std::max(matches, 1));
  for (int k = 0; k < 6 && ways.eigenvalues()[k] < least; ++k) {
    const Vec6 way = ways.eigenvectors().col(k);
    const bool spins_in_place = k == 0 && way.tail<3>().norm() < 0.15 &&
                                way.dot(whole * way) < 4 * kLeastStiffness * count(moving.coarse());
    if (!spins_in_place) return true;
  }
  return false;
}

bool abuts(const Surfels& moving, const Surfels& fixed, const Pose& pose) {
  constexpr double kLeastLength = 8;  // In steps.
  const double gap = 3 * std::max(moving.spacing(), fixed.spacing());
  int continuing = 0, breaking = 0;
  for (const Surfel& own : moving.fine()) {
    const Surfel* near = own.at_border ? fixed.nearest(pose * own.position, gap) : nullptr;
    if (near == nullptr) continue;
    const Surfel surfel = own.moved(pose);
    const bool continues = std::abs(surfel.normal.dot(near->normal)) > kAlikeNormals &&
                           std::abs(near->normal.dot(surfel.position - near->position)) <
                               2 * tolerance_between(moving, fixed);
    ++(continues ? continuing : breaking);
  }
  return continuing * moving.spacing() > kLeastLength && continuing > 3 * breaking;
}

}  // namespace alphasolid
