#include "inspect/best_fit.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>

#include "align/icp.h"
#include "align/pair_features.h"
#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "geometry/points/subsample.h"
#include "geometry/search/triangle_tree.h"
#include "io/sample_faces.h"

namespace alphasolid::inspect {
namespace {

struct Candidate {
  Pose pose;
  double misfit = 0;
};

std::vector<Vec3> surface_points(const Mesh& mesh) {
  ScanFile file{.scan = {.points = mesh.vertices}, .faces = mesh.triangles};
  return sample_faces(file).value_or(file.scan).points;
}

/// From the points' principal axes, about their centre. Dense places count no more than others.
Pose principal_frame(const std::vector<Vec3>& points, double step) {
  const std::vector<Vec3> even = picked(points, one_per_cell(points, step / 2));
  Vec3 centre = Vec3::Zero();
  Mat3 moments = Mat3::Zero();
  for (const Vec3& point : even) centre += point / count(even);
  for (const Vec3& point : even) moments += (point - centre) * (point - centre).transpose();
  const Mat3 axes = Eigen::SelfAdjointEigenSolver<Mat3>().computeDirect(moments).eigenvectors();
  Pose frame(Eigen::Translation3d{centre});
  frame.linear() = axes * axes.determinant();
  return frame;
}

/// The 24 ways to lay one set of axes on the other, which suit a scan of the whole shape.
void add_principal_poses(const Pose& moving, const Pose& fixed, std::vector<Candidate>& found) {
  const auto axis = [](int k) { return Vec3((k < 3 ? 1 : -1) * Vec3::Unit(k % 3)); };
  for (int x = 0; x < 6; ++x) {
    for (int y = 0; y < 6; ++y) {
      if (x % 3 == y % 3) continue;
      Pose turn = Pose::Identity();
      turn.linear() << axis(x), axis(y), axis(x).cross(axis(y));
      found.push_back({fixed * turn * moving.inverse()});
    }
  }
}

/// Those that pairs of points vote for, which suit a scan of a part of it too.
void add_voted_poses(std::vector<Vec3> moving, std::vector<Vec3> fixed, double step,
                     std::vector<Candidate>& found) {
  constexpr int kMostPoses = 12;
  for (Vec3& point : moving) point /= step;
  for (Vec3& point : fixed) point /= step;
  const Surfels scan = Surfels::of_view(moving, {}), reference = Surfels::of_view(fixed, {});
  if (scan.empty() || reference.empty()) return;
  const PairFeatures features(reference);
  for (const Surfels& side : {scan, scan.turned_over()}) {
    for (Pose pose : features.poses_of(PairFeatures(side), kMostPoses)) {
      pose.translation() *= step;
      found.push_back({pose});
    }
  }
}

/// Iterated closest points, with distances to the triangles' planes (Chen and Medioni 1992).
Candidate closest_fit(Pose pose, const std::vector<Vec3>& points, const Mesh& mesh,
                      const TriangleTree& tree) {
  constexpr int kSteps = 14;
  constexpr double kScaleInMedians = 3, kLeastScale = 1e-6;
  constexpr double kFarOff = 0.02;   // In diameters. A point that is farther is no worse.
  constexpr double kDamping = 2e-4;  // For each point. It holds what the shape leaves free.
  std::vector<Foot> feet(points.size());
  std::vector<double> distances(points.size());
  for (int step = 0;; ++step) {
    parallel_for(count(points), [&](int i) {
      feet[i] = tree.nearest(pose * points[i], feet[i].triangle);
      distances[i] = std::sqrt(feet[i].squared_distance);
    });
    if (step == kSteps) break;
    const double scale = std::max(kScaleInMedians * median(distances), kLeastScale);
    Mat6 products = kDamping * count(points) * Mat6::Identity();
    Vec6 right = Vec6::Zero();
    for (int i = 0; i < count(points); ++i) {
      const Vec3 point = pose * points[i], normal = mesh.area_normal(feet[i].triangle).normalized();
      const double weight = 1 / (1 + square(distances[i] / scale));
      const Vec6 gradient = distance_gradient(point, normal);
      products.noalias() += weight * gradient * gradient.transpose();
      right -= weight * normal.dot(point - feet[i].point) * gradient;
    }
    const Vec6 move = products.ldlt().solve(right);
    pose = Eigen::Translation3d(move.tail<3>()) *
           Eigen::AngleAxisd(move.head<3>().norm(), move.head<3>().normalized()) * pose;
  }
  double squares = 0;
  for (const double distance : distances) squares += square(std::min(distance, kFarOff));
  return {pose, std::sqrt(squares / count(points))};
}

}  // namespace

Eigen::Isometry3d best_fit(std::span<const Vec3> points, const Mesh& reference,
                           const Eigen::Isometry3d& given, Progress& progress) {
  constexpr int kMostPoints = 30'000, kScanSurfels = 600, kReferenceSurfels = 1500;
  constexpr int kGlancePoints = 200, kFinalists = 8, kFinalPoints = 2500;
  constexpr double kAsGood = 1.05, kNoMisfit = 1e-6;

  progress.report("Aligning the reference", 0);
  const std::vector<Vec3> moving = at_most(points, kMostPoints);
  const std::vector<Vec3> fixed = at_most(surface_points(reference), 2 * kMostPoints);
  const double step = std::max(side_for(moving, kScanSurfels), side_for(fixed, kReferenceSurfels));
  std::vector<Candidate> candidates = {{given}};
  add_principal_poses(principal_frame(moving, step), principal_frame(fixed, step), candidates);
  add_voted_poses(moving, fixed, step, candidates);

  // The given pose stays the first, through every round.
  const TriangleTree tree(reference);
  const auto compete = [&](int on_points, double share_done) {
    progress.report("Aligning the reference", share_done);
    const std::vector<Vec3> some = at_most(moving, on_points);
    parallel_for(
        count(candidates),
        [&](int k) {
          progress.check();
          candidates[k] = closest_fit(candidates[k].pose, some, reference, tree);
        },
        1);
    std::stable_sort(candidates.begin() + 1, candidates.end(),
                     [](const Candidate& a, const Candidate& b) { return a.misfit < b.misfit; });
  };
  compete(kGlancePoints, 0.3);
  candidates.resize(1 + kFinalists);
  compete(kFinalPoints, 0.5);

  progress.report("Aligning the reference", 0.8);
  const bool keeps_given = candidates[0].misfit <= kAsGood * candidates[1].misfit + kNoMisfit;
  return closest_fit(candidates[keeps_given ? 0 : 1].pose, moving, reference, tree).pose;
}

}  // namespace alphasolid::inspect
