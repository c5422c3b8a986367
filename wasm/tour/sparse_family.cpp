#include "tour/sparse_family.h"

#include <algorithm>
#include <cmath>

#include "geometry/search/point_tree.h"

namespace alphasolid {
namespace {

constexpr int kAboutSamples = 3000;
/// The area that each point of a dart-throwing pattern takes, in squares of their least distance.
constexpr double kAreaPerDart = 1.3;

/// An even choice: each sample that is kept rules out those near it.
Samples sparse_samples(const Samples& samples) {
  double area = 0;
  for (const double spacing : samples.spacing) area += square(spacing);
  const double reach = std::sqrt(area / (kAreaPerDart * kAboutSamples));
  const PointTree tree(samples.points);
  Flags ruled_out(samples.points.size());
  std::vector<Neighbour> near;
  Samples sparse;
  for (int i = 0; i < count(samples.points); ++i) {
    if (ruled_out[i] != 0) continue;
    sparse.points.push_back(samples.points[i]);
    sparse.axes.push_back(samples.axes[i]);
    sparse.spacing.push_back(reach);
    if (count(samples.points) <= kAboutSamples) continue;
    tree.within(samples.points[i], reach, near);
    for (const Neighbour& neighbour : near) ruled_out[neighbour.index] = 1;
  }
  return sparse;
}

/// By bisection. Once the ball is kept out, the samples are corners of what it cannot reach.
double sealing_radius(const AlphaFamily& family) {
  constexpr int kBisections = 14;
  constexpr double kSmallest = 1e-3, kHeldShare = 0.99, kMargin = 1.1;
  const Triangulation& cells = family.triangulation();
  double low = kSmallest, high = family.largest_radius();
  for (int step = 0; step < kBisections; ++step) {
    const double radius = std::sqrt(low * high);
    const Labels inside = family.solid(radius);
    int held = 0;
    for (int v = 0; v < cells.samples; ++v) {
      const auto star = cells.star(v);
      if (std::any_of(star.begin(), star.end(), [&](int cell) { return inside[cell]; })) ++held;
    }
    (held >= kHeldShare * cells.samples ? high : low) = radius;
  }
  return kMargin * high;
}

}  // namespace

SparseFamily sparse_family_of(const Samples& samples) {
  Samples sparse = sparse_samples(samples);
  AlphaFamily family(sparse);
  const double radius = sealing_radius(family);
  return {std::move(sparse), std::move(family), radius};
}

}  // namespace alphasolid
