#include "tour/sparse_family.h"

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

}  // namespace

SparseFamily sparse_family_of(const Samples& samples) {
  Samples sparse = sparse_samples(samples);
  AlphaFamily family(sparse);
  const double searched_radius = family.searched_radius();
  return {std::move(sparse), std::move(family), searched_radius};
}

}  // namespace alphasolid
