#include "cad/join/charts.h"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "geometry/disjoint_sets.h"
#include "geometry/numerics/statistics.h"
#include "geometry/search/shortest_paths.h"

namespace alphasolid::cad {
namespace {

/// Between a normal and the view. The noise in a few normals may take them beyond it.
constexpr double kSteepestInChart = radians(58), kSteepShare = 0.01;
/// In vertices. A crumb has no outline to speak of, and joins its neighbour whatever its normals.
constexpr int kLeastToHalve = 16, kCrumb = 6;

struct View {
  Vec3 direction;
  bool sees_all;
};

/// It nears the centre of the normals' smallest cone (Bădoiu and Clarkson 2003).
View view_of(const LabelledMesh& plan, const Vertices& chart) {
  constexpr int kFirstStep = 6, kLastStep = 24;
  Vec3 mean = Vec3::Zero();
  for (const int v : chart) mean += plan.normals[v] / count(chart);
  std::vector<std::pair<double, int>> rises(chart.size());
  std::pair<double, Vec3> best = {-2, Vec3::UnitZ()};
  for (int step = kFirstStep; step < kLastStep; ++step) {
    for (int k = 0; k < count(chart); ++k)
      rises[k] = {plan.normals[chart[k]].dot(mean.normalized()), chart[k]};
    const auto [rise, steep] = quantile(rises, kSteepShare);
    if (rise > best.first) best = {rise, mean.normalized()};
    mean += (plan.normals[steep] - mean) / step;
  }
  return {best.second, best.first > std::cos(kSteepestInChart)};
}

/// The vertices that are nearest to each seed. A turn of one radian is as long as the chart, so
/// the parts meet where it bends most. The last of a part is its farthest.
std::vector<Vertices> cells_of(const LabelledMesh& plan, const Vertices& chart,
                               const Vertices& seeds) {
  Box box;
  constexpr int kElsewhere = -1;
  std::vector<int> cell_of(plan.labels.size(), kElsewhere);
  for (const int v : chart) {
    box.extend(plan.position(v));
    cell_of[v] = 0;
  }
  for (int cell = count(seeds) - 1; cell >= 0; --cell) cell_of[seeds[cell]] = cell;
  const auto edges_at = [&](int v, const auto& step) {
    for (const int other : plan.neighbours(v))
      if (cell_of[other] != kElsewhere)
        step(other,
             (plan.position(other) - plan.position(v)).norm() +
                 box.diagonal().norm() * (plan.normals[other] - plan.normals[v]).squaredNorm());
  };
  ShortestPaths paths(count(cell_of));
  std::vector<Vertices> cells(seeds.size());
  for (const int v : paths.spread(seeds, edges_at)) {
    if (paths.parent(v) >= 0) cell_of[v] = cell_of[paths.parent(v)];
    cells[cell_of[v]].push_back(v);
  }
  return cells;
}

/// The vertex that is most like the others.
int typical(const LabelledMesh& plan, const Vertices& part) {
  Box box;
  Vec3 normal = Vec3::Zero(), centre = Vec3::Zero();
  for (const int v : part) {
    box.extend(plan.position(v));
    normal += plan.normals[v] / count(part);
    centre += plan.position(v) / count(part);
  }
  const auto oddness = [&](int v) {
    return (plan.position(v) - centre).squaredNorm() +
           box.diagonal().squaredNorm() * (plan.normals[v] - normal).squaredNorm();
  };
  return *std::min_element(part.begin(), part.end(),
                           [&](int a, int b) { return oddness(a) < oddness(b); });
}

std::vector<Vertices> halves_of(const LabelledMesh& plan, const Vertices& chart) {
  const int first = cells_of(plan, chart, {chart[0]})[0].back();
  const std::vector<Vertices> rough =
      cells_of(plan, chart, {first, cells_of(plan, chart, {first})[0].back()});
  return cells_of(plan, chart, {typical(plan, rough[0]), typical(plan, rough[1])});
}

void cut_into_graphs(const LabelledMesh& plan, const Vertices& chart,
                     std::vector<Vertices>& graphs) {
  if (count(chart) < kLeastToHalve || view_of(plan, chart).sees_all) return graphs.push_back(chart);
  for (const Vertices& half : halves_of(plan, chart)) cut_into_graphs(plan, half, graphs);
}

/// Joins neighbours that make one graph, those with the longest border for their size first.
void join_graphs(const LabelledMesh& plan, std::vector<Vertices>& graphs) {
  std::unordered_map<int, int> graph_of;
  for (int g = 0; g < count(graphs); ++g)
    for (const int v : graphs[g]) graph_of[v] = g;
  std::map<std::array<int, 2>, int> contacts;
  for (int g = 0; g < count(graphs); ++g)
    for (const int v : graphs[g])
      for (const int other : plan.neighbours(v))
        if (const auto found = graph_of.find(other); found != graph_of.end() && found->second > g)
          ++contacts[{g, found->second}];
  std::vector<std::pair<double, std::array<int, 2>>> pairs;
  pairs.reserve(contacts.size());
  for (const auto& [pair, length] : contacts)
    pairs.emplace_back(square(length) / std::min(count(graphs[pair[0]]), count(graphs[pair[1]])),
                       pair);
  std::sort(pairs.rbegin(), pairs.rend());
  DisjointSets joined(count(graphs));
  for (const auto& [closeness, pair] : pairs) {
    const int a = joined.find(pair[0]), b = joined.find(pair[1]);
    Vertices both = graphs[a];
    both.insert(both.end(), graphs[b].begin(), graphs[b].end());
    const bool is_crumb = std::min(count(graphs[a]), count(graphs[b])) < kCrumb;
    if (a == b || !(is_crumb || view_of(plan, both).sees_all)) continue;
    joined.unite(a, b);
    graphs[std::min(a, b)] = std::move(both);
    graphs[std::max(a, b)].clear();
  }
  std::erase_if(graphs, [](const Vertices& graph) { return graph.empty(); });
}

void label_charts(LabelledMesh& plan, const std::vector<Vertices>& charts) {
  for (const Vertices& chart : charts) {
    for (const int v : chart) plan.labels[v] = count(plan.carriers);
    plan.carriers.push_back({.view = view_of(plan, chart).direction});
  }
}

}  // namespace

void chart_free_vertices(LabelledMesh& plan) {
  if (std::count(plan.labels.begin(), plan.labels.end(), kFree) == 0) return;
  for (const Vertices& region : plan.regions()) {
    if (plan.labels[region[0]] != kFree) continue;
    std::vector<Vertices> graphs;
    cut_into_graphs(plan, region, graphs);
    join_graphs(plan, graphs);
    label_charts(plan, graphs);
  }
}

void split_chart(LabelledMesh& plan, const Vertices& chart) {
  std::vector<Vertices> graphs;
  for (const Vertices& half : halves_of(plan, chart)) cut_into_graphs(plan, half, graphs);
  label_charts(plan, graphs);
}

}  // namespace alphasolid::cad
