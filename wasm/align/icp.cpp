#include "align/icp.h"

#include <Eigen/Cholesky>
#include <algorithm>

#include "align/agreement.h"
#include "geometry/numerics/sparse_solve.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// Normal equations for a small motion of one side of some matched surfels.
struct Matches {
  Mat6 products = Mat6::Zero();
  Vec6 right = Vec6::Zero();
  int found = 0;

  /// Both are in one frame. Distances far past `scale` weigh little.
  void add(const Surfel& moving, const Surfel& fixed, double scale) {
    constexpr double kLeastCosine = 0.7;
    if (fixed.at_border || moving.normal.dot(fixed.normal) < kLeastCosine) return;
    // Along the mean normal, two points of one sphere are no distance apart (Rusinkiewicz 2019).
    const Vec3 normal = (moving.normal + fixed.normal).normalized();
    const double distance = normal.dot(moving.position - fixed.position);
    const double weight =
        (moving.smooth && fixed.smooth ? 1 : 0.3) / square(1 + square(distance / scale));
    const Vec6 gradient = distance_gradient(moving.position, normal);
    products.noalias() += weight * gradient * gradient.transpose();
    right -= weight * distance * gradient;
    ++found;
  }
};

/// Holds a motion back as one matched surfel would, for each of the six ways.
Vec6 damping() { return (Vec6() << 100, 100, 100, 1, 1, 1).finished(); }

Pose motion_of(const Vec6& step) {
  return Eigen::Translation3d(step.tail<3>()) *
         Eigen::AngleAxisd(step.head<3>().norm(), step.head<3>().normalized());
}

struct Overlap {
  int moving;
  int fixed;
  std::vector<Surfel> surfels;  // Of the first, that lie on the second.
};

std::vector<Overlap> overlaps_of(const std::vector<PlacedView>& views) {
  constexpr int kMostTried = 3000, kFewest = 20;
  constexpr double kAllowance = 400'000;  // Of surfels tried, over all pairs.
  const int tried =
      std::clamp(static_cast<int>(kAllowance / square(count(views))), 300, kMostTried);
  std::vector<Overlap> overlaps(views.size() * views.size());
  parallel_for(
      count(overlaps),
      [&](int k) {
        Overlap& overlap = overlaps[k] = {k / count(views), k % count(views)};
        if (overlap.moving == overlap.fixed) return;
        const Pose pose = views[overlap.fixed].pose.inverse() * views[overlap.moving].pose;
        const std::vector<Surfel>& fine = views[overlap.moving].surfels->fine();
        const int stride = count(fine) / tried + 1;
        // Each pair has surfels of its own, so that together they use them all.
        for (int i = overlap.fixed % stride; i < count(fine); i += stride) {
          const Surfel* near = views[overlap.fixed].surfels->nearest(pose * fine[i].position, 1);
          if (!fine[i].at_border && near != nullptr && !near->at_border)
            overlap.surfels.push_back(fine[i]);
        }
      },
      1);
  std::erase_if(overlaps, [](const Overlap& overlap) { return count(overlap.surfels) < kFewest; });
  return overlaps;
}

Matches match(const Overlap& overlap, const std::vector<PlacedView>& views, double least_scale) {
  const PlacedView &moving = views[overlap.moving], &fixed = views[overlap.fixed];
  const Pose pose = fixed.pose.inverse() * moving.pose;
  const double scale =
      std::max(least_scale, 3 * std::hypot(moving.surfels->noise(), fixed.surfels->noise()));
  Matches matches;
  for (const Surfel& surfel : overlap.surfels)
    if (const Surfel* near = fixed.surfels->nearest(pose * surfel.position, 1))
      matches.add(surfel.moved(moving.pose), near->moved(fixed.pose), scale);
  return matches;
}

void step_together(std::vector<PlacedView>& views, const std::vector<Overlap>& overlaps,
                   double scale) {
  std::vector<Matches> matches(overlaps.size());
  parallel_for(
      count(overlaps), [&](int k) { matches[k] = match(overlaps[k], views, scale); }, 1);

  // The first view has no unknowns.
  std::vector<SparseEntry> entries;
  Eigen::MatrixXd right = Eigen::MatrixXd::Zero(6 * (count(views) - 1), 1);
  const auto add = [&](int a, int b, const Mat6& block) {
    for (int k = 0; k < 36 && a > 0 && b > 0; ++k)
      entries.push_back({6 * (a - 1) + k / 6, 6 * (b - 1) + k % 6, block(k / 6, k % 6)});
  };
  for (int v = 1; v < count(views); ++v) add(v, v, damping().asDiagonal());
  for (int k = 0; k < count(overlaps); ++k) {
    const int a = overlaps[k].moving, b = overlaps[k].fixed;
    add(a, a, matches[k].products);
    add(b, b, matches[k].products);
    add(std::max(a, b), std::min(a, b), -matches[k].products);
    if (a > 0) right.middleRows<6>(6 * (a - 1)) += matches[k].right;
    if (b > 0) right.middleRows<6>(6 * (b - 1)) -= matches[k].right;
  }
  const Eigen::MatrixXd steps = solve_positive_definite(entries, right);
  for (int v = 1; v < count(views); ++v)
    views[v].pose = motion_of(steps.middleRows<6>(6 * (v - 1))) * views[v].pose;
}

void measure(PlacedView& view, const std::vector<PlacedView>& views) {
  int shared = 0;
  double squares = 0;
  for (const Surfel& surfel : view.surfels->coarse()) {
    double sum = 0;
    int seen = 0;
    for (const PlacedView& other : views) {
      if (&other == &view) continue;
      const Surfel moved = surfel.moved(other.pose.inverse() * view.pose);
      const std::optional<double> height = height_over(moved, *other.surfels);
      if (!height) continue;
      sum += square(*height);
      ++seen;
    }
    shared += seen > 0 ? 1 : 0;
    squares += seen > 0 ? sum / seen : 0;
  }
  view.overlap = static_cast<double>(shared) / std::max(count(view.surfels->coarse()), 1);
  view.residual = std::sqrt(squares / std::max(shared, 1));
}

}  // namespace

Pose tightened(const Surfels& moving, const Surfels& fixed, Pose pose, int surfels) {
  constexpr std::array kReaches = {3.0, 3.0, 2.0, 2.0, 1.4, 1.0, 0.7, 0.7};
  constexpr int kFewest = 8;
  const auto some = std::span(moving.coarse()).first(std::min(count(moving.coarse()), surfels));
  for (const double reach : kReaches) {
    Matches matches;
    const double scale = std::max(reach * reach / 4, tolerance_between(moving, fixed));
    for (const Surfel& surfel : some) {
      const Surfel moved = surfel.moved(pose);
      if (const Surfel* near = fixed.nearest(moved.position, reach))
        matches.add(moved, *near, scale);
    }
    if (matches.found < kFewest) break;
    pose =
        motion_of(
            (matches.products + Mat6(0.1 * damping().asDiagonal())).ldlt().solve(matches.right)) *
        pose;
  }
  return pose;
}

void tighten_together(std::vector<PlacedView>& views, Progress& progress) {
  constexpr std::array kScales = {0.5, 0.3, 0.2, 0.1, 0.1, 0.05, 0.05, 0.05};
  if (views.size() < 2) return;
  const std::vector<Overlap> overlaps = overlaps_of(views);
  for (const double scale : kScales) {
    progress.check();
    step_together(views, overlaps, scale);
  }
  parallel_for(
      count(views), [&](int v) { measure(views[v], views); }, 1);
}

}  // namespace alphasolid
