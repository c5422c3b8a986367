#include "cad/join/vertices.h"

#include <algorithm>

#include "geometry/disjoint_sets.h"
#include "measure/size.h"

namespace alphasolid::cad {
namespace {

/// Corners that are one vertex.
struct Cluster {
  std::vector<int> corners;
  Vec3 point;
  bool placed;
};

class Placer {
 public:
  Placer(const LabelledMesh& plan, const BorderGraph& graph, const Flags& tangent, double gap)
      : plan_(plan), graph_(graph), tangent_(tangent), gap_(gap), sets_(count(graph.corners)) {
    for (int corner = 0; corner < count(graph.corners); ++corner)
      clusters_.push_back(solved({corner}));
  }

  PlacedVertices run() {
    PlacedVertices result{.collapsed = Flags(graph_.borders.size())};
    std::vector<std::pair<double, int>> shortest_first;
    for (int b = 0; b < count(graph_.borders); ++b)
      if (const Border& border = graph_.borders[b]; may_be_a_point(border, plan_.spacing))
        shortest_first.emplace_back(
            (clusters_[border.corners[0]].point - clusters_[border.corners[1]].point).norm(), b);
    std::sort(shortest_first.begin(), shortest_first.end());
    for (const auto& [length, b] : shortest_first)
      result.collapsed[b] = collapse(graph_.borders[b]);
    for (int corner = 0; corner < count(clusters_); ++corner) {
      const int leader = sets_.find(corner);
      result.of_corner.push_back(leader == corner ? count(result.points)
                                                  : result.of_corner[leader]);
      if (leader == corner) result.points.push_back(clusters_[corner].point);
      if (!clusters_[leader].placed) result.unplaced.push_back(corner);
    }
    return result;
  }

 private:
  Cluster solved(std::vector<int> corners) const {
    Vec3 home = Vec3::Zero();
    for (const int corner : corners) home += graph_.corners[corner].home / count(corners);
    const Junction junction = junction_at(corners, plan_, graph_, tangent_);
    if (junction.surfaces.size() == 2 && has_no_chart(corners[0]))
      if (const auto saddle = saddle_point(junction.surfaces[0], junction.surfaces[1], home, gap_))
        return {std::move(corners), *saddle, true};
    const Vec3 point = junction.solve(home);
    const bool placed = junction.miss(point) <= gap_ && (point - home).norm() <= kMostStray;
    return {std::move(corners), placed ? point : home, placed};
  }

  bool has_no_chart(int corner) const {
    const SmallVector<int>& labels = graph_.corners[corner].labels;
    return std::all_of(labels.begin(), labels.end(),
                       [&](int label) { return plan_.primitive(label) != nullptr; });
  }

  bool collapse(const Border& border) {
    const int a = sets_.find(border.corners[0]), b = sets_.find(border.corners[1]);
    if (a == b) return border.corners[0] != border.corners[1];
    const Cluster &first = clusters_[a], &second = clusters_[b];
    if (first.placed && second.placed && (first.point - second.point).norm() > plan_.spacing)
      return false;
    std::vector<int> both = first.corners;
    both.insert(both.end(), second.corners.begin(), second.corners.end());
    Cluster merged = solved(std::move(both));
    if (!merged.placed) return false;
    sets_.unite(a, b);
    clusters_[std::min(a, b)] = std::move(merged);
    return true;
  }

  const LabelledMesh& plan_;
  const BorderGraph& graph_;
  const Flags& tangent_;
  double gap_;
  DisjointSets sets_;
  std::vector<Cluster> clusters_;  // By the set's name.
};

}  // namespace

Flags tangent_borders(const LabelledMesh& plan, const BorderGraph& graph, double gap) {
  Flags tangent;
  for (const Border& border : graph.borders) {
    const Primitive *left = plan.primitive(border.labels[0]),
                    *right = plan.primitive(border.labels[1]);
    tangent.push_back(left != nullptr && right != nullptr &&
                      are_tangent(*left, *right, border.points, gap));
  }
  return tangent;
}

Junction junction_at(std::span<const int> corners, const LabelledMesh& plan,
                     const BorderGraph& graph, const Flags& tangent) {
  Junction junction;
  std::vector<Primitive>& surfaces = junction.surfaces;
  const auto place_of = [&](int label) {
    const Primitive& own = *plan.primitive(label);
    for (int place = 0; place < count(surfaces); ++place)
      if (surfaces[place].origin == own.origin && surfaces[place].axis == own.axis &&
          surfaces[place].radius == own.radius)
        return place;
    surfaces.push_back(own);
    return count(surfaces) - 1;
  };
  for (const int corner : corners)
    for (const int label : graph.corners[corner].labels)
      if (plan.primitive(label) != nullptr) place_of(label);
  for (const int corner : corners) {
    for (const int b : graph.corners[corner].borders) {
      const Border& border = graph.borders[b];
      if (tangent[b])
        junction.tangent_pairs.push_back({place_of(border.labels[0]), place_of(border.labels[1])});
    }
  }
  return junction;
}

bool may_be_a_point(const Border& border, double spacing) {
  constexpr double kShort = 0.03, kShortInSpacings = 3;
  if (border.is_closed()) return false;
  const double size = bounds(border.points).diagonal().norm(),
               span = (border.points.front() - border.points.back()).norm();
  // Where a face runs out in a cusp, the mesh loses it long before its tip.
  return size < std::max(kShort, kShortInSpacings * spacing) ||
         (size < 2 * kMostStray && size < 1.5 * span);
}

PlacedVertices place_vertices(const LabelledMesh& plan, const BorderGraph& graph,
                              const Flags& tangent, double gap) {
  return Placer(plan, graph, tangent, gap).run();
}

}  // namespace alphasolid::cad
