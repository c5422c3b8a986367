#include "subdivision/region_fit.h"

#include <algorithm>

namespace alphasolid {
namespace {

/// Against one along the normal: the cost of sliding, which keeps a step within its linearisation.
constexpr double kSliding = 0.004;
constexpr float kLeastInfluence = 2e-3F;
/// The mesh that is written is one step finer than the search's, so it has a quarter of its chord
/// error. Fitting with that share lets the written mesh be the one that fits best.
constexpr double kChordShare = 0.25;

void add_row(const Region& region, const ParentQuadratic& at, const Vec3& direction,
             double distance, double weight, NormalEquations& equations) {
  SmallVector<std::pair<int, double>> influences;
  for (int lane = 0; 4 * lane < region.free_count(); ++lane) {
    Lanes sum = {};
    for (int i = 0; i < 6; ++i)
      sum += static_cast<float>(at.weights[i]) * region.influences(at.vertices[i])[lane];
    for (int k = 0; k < 4; ++k)
      if (sum[k] > kLeastInfluence) influences.push_back({3 * (4 * lane + k), double{sum[k]}});
  }
  const Mat3 metric = weight * (direction * direction.transpose() + kSliding * Mat3::Identity());
  for (int i = 0; i < count(influences); ++i) {
    const auto [row, own] = influences[i];
    equations.right.segment<3>(row) += weight * own * distance * direction;
    for (int j = 0; j <= i; ++j)
      equations.matrix.block<3, 3>(row, influences[j].first) += own * influences[j].second * metric;
  }
}

}  // namespace

RegionError project(const Region& region, const Cage& cage, std::vector<Anchor>& anchors,
                    NormalEquations* equations) {
  RegionError error;
  for (auto& [index, small_face] : anchors) {
    const Target& target = cage.targets[index];
    const Foot foot = region.walk(target.point, small_face);
    small_face = foot.triangle;
    const ParentQuadratic at(region.level(), small_face, foot.weights);
    Vec3 curved = Vec3::Zero();
    for (int i = 0; i < 6; ++i) curved += at.weights[i] * region.point(at.vertices[i]);

    // Past a crease or a rim the distance is to that curve, and elsewhere to the tangent plane.
    bool past_edge = false;
    for (int k = 0; k < 3; ++k)
      past_edge =
          past_edge || (foot.weights[(k + 2) % 3] == 0 && region.level().sharp[3 * small_face + k]);
    const Vec3 direction =
        (past_edge ? target.point - foot.point : area_normal(region.corners(small_face)))
            .normalized();
    const double distance =
        direction.dot(target.point - (1 - kChordShare) * curved - kChordShare * foot.point);
    error.energy += cage.weights[index] * square(distance);
    error.worst = std::max(error.worst, std::abs(distance) / target.allowance);
    if (equations != nullptr)
      add_row(region, at, direction, distance, cage.weights[index], *equations);
  }
  if (equations != nullptr)
    equations->matrix.triangularView<Eigen::StrictlyUpper>() = equations->matrix.transpose();
  return error;
}

std::vector<Anchor> anchors_in(const Cage& cage, const std::vector<FaceId>& kept, int added) {
  std::vector<Anchor> anchors;
  for (int i = 0; i < count(kept); ++i)
    for (const auto& [target, small_face] : cage.anchors[kept[i]])
      anchors.push_back({target, kSmallFaces * (added + i) + small_face});
  return anchors;
}

}  // namespace alphasolid
