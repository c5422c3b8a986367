#include "solid/stacked_sheets.h"

#include <algorithm>
#include <map>

#include "geometry/disjoint_sets.h"
#include "geometry/points/subsample.h"

namespace alphasolid {
namespace {

constexpr int kLinkedSamples = 10;
/// The cosine to a sample's axis from which another lies over it, and not beside it.
constexpr double kOverhead = 0.6;
/// In spacings: how near samples are linked whatever their axes, and how close a stack is.
constexpr double kTouching = 1.3, kStacked = 3;
constexpr double kLeastSheetShare = 0.03;

DisjointSets linked_pieces(const Samples& samples, const PointTree& tree) {
  DisjointSets pieces(count(samples.points));
  std::vector<Neighbour> near;
  for (int a = 0; a < count(samples.points); ++a) {
    tree.nearest(samples.points[a], kLinkedSamples, near);
    for (const auto& [squared, b] : near) {
      const Vec3 step = samples.points[b] - samples.points[a];
      const double rise =
          std::min(std::abs(samples.axes[a].dot(step)), std::abs(samples.axes[b].dot(step)));
      if (square(rise) < square(kOverhead) * squared ||
          squared < square(kTouching * std::min(samples.spacing[a], samples.spacing[b])))
        pieces.unite(a, b);
    }
  }
  return pieces;
}

bool has_stack(const Samples& samples, const PointTree& tree, const std::vector<int>& sheet_of) {
  constexpr int kStackProbes = 2000;
  for (int a = 0; a < count(sheet_of); a += 1 + count(sheet_of) / kStackProbes) {
    for (const double side : {-1.0, 1.0}) {
      const double height = kStacked * samples.spacing[a];
      const auto [squared, b] = tree.nearest(samples.points[a] + side * height * samples.axes[a]);
      if (sheet_of[b] != sheet_of[a] && squared < square(height / 2)) return true;
    }
  }
  return false;
}

Samples part_of(const Samples& all, const std::vector<int>& members) {
  const auto of = [&](const auto& values) {
    return values.empty() ? values : picked(values, members);
  };
  return {of(all.points), of(all.axes),  of(all.smooth), of(all.spacing), of(all.weights),
          of(all.pitch),  of(all.noise), of(all.facing), all.fineness};
}

}  // namespace

std::vector<Samples> stacked_sheets(const Samples& samples) {
  const int total = count(samples.points);
  const PointTree tree(samples.points);
  DisjointSets pieces = linked_pieces(samples, tree);
  std::vector<int> sizes(total), large;
  for (int v = 0; v < total; ++v) ++sizes[pieces.find(v)];
  for (int v = 0; v < total; ++v)
    if (sizes[pieces.find(v)] > kLeastSheetShare * total) large.push_back(v);
  if (large.empty() || sizes[pieces.find(large[0])] == count(large)) return {};

  // A crumb goes with the sheet that is nearest.
  const PointTree on_sheets(picked(samples.points, large));
  std::vector<int> sheet_of(total);
  std::map<int, std::vector<int>> members;
  for (int v = 0; v < total; ++v) {
    sheet_of[v] = pieces.find(large[on_sheets.nearest(samples.points[v]).index]);
    members[sheet_of[v]].push_back(v);
  }
  std::vector<Samples> sheets;
  if (has_stack(samples, tree, sheet_of))
    for (const auto& [name, sheet] : members) sheets.push_back(part_of(samples, sheet));
  return sheets;
}

}  // namespace alphasolid
