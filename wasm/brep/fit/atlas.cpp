#include "brep/fit/atlas.h"

#include <algorithm>
#include <utility>

namespace alphasolid::brep {

Atlas::Atlas(const DenseMesh& dense)
    : dense_(dense),
      charts_{{dense.mesh.faces()}},
      chart_of_(dense.facets.size()),
      place_(dense.facets.size()) {
  claim(0);
  divide(0, std::vector<int>(place_.size()));
}

void Atlas::claim(int chart) {
  const std::vector<FaceId>& triangles = charts_[chart].triangles;
  for (int k = 0; k < count(triangles); ++k) {
    chart_of_[triangles[k]] = chart;
    place_[triangles[k]] = k;
  }
}

std::optional<HalfEdgeId> Atlas::inner_crease(int chart) const {
  std::vector<HalfEdgeId> inner;
  for (const FaceId face : charts_[chart].triangles)
    for (int k = 0; k < 3; ++k)
      if (const HalfEdgeId side = side_of(face, k);
          dense_.mesh.sharp(side) && chart_across(side) == chart)
        inner.push_back(side);
  if (inner.empty()) return {};
  return inner[inner.size() / 2];
}

bool Atlas::is_simple(int chart, int other) const {
  std::vector<int> outline;
  const auto trace = [&](int part) {
    for (const FaceId face : charts_[part].triangles) {
      for (int k = 0; k < 3; ++k) {
        const HalfEdgeId side = side_of(face, k);
        if (const int across = chart_across(side); across != chart && across != other)
          outline.push_back(dense_.mesh.from(side));
        else if (dense_.mesh.sharp(side))
          return false;
      }
    }
    return true;
  };
  if (!trace(chart) || (other != chart && !trace(other))) return false;
  std::sort(outline.begin(), outline.end());
  return std::adjacent_find(outline.begin(), outline.end()) == outline.end();
}

void Atlas::divide(int chart, std::span<const int> labels) {
  constexpr int kSmallChart = 100;  // In triangles.
  Flags taken(labels.size());
  std::vector<std::vector<FaceId>> parts;
  for (const FaceId seed : charts_[chart].triangles) {
    if (std::exchange(taken[place_[seed]], 1) != 0) continue;
    std::vector<FaceId>& part = parts.emplace_back(1, seed);
    for (int k = 0; k < count(part); ++k)
      for (const FaceId other : dense_.facets[part[k]].beyond)
        if (other.valid() && chart_of_[other] == chart &&
            labels[place_[other]] == labels[place_[seed]] &&
            std::exchange(taken[place_[other]], 1) == 0)
          part.push_back(other);
  }
  const int tangles = charts_[chart].tangles;
  for (int p = 0; p < count(parts); ++p) {
    // Most of a large part is far from what tangled the chart.
    const int inherited = count(parts[p]) < kSmallChart ? tangles : std::min(tangles, 1);
    (p == 0 ? charts_[chart] : charts_.emplace_back()) = {.triangles = std::move(parts[p]),
                                                          .tangles = inherited};
    claim(p == 0 ? chart : size() - 1);
  }
}

void Atlas::join(int chart, int other) {
  const std::vector<FaceId> gained = std::exchange(charts_[other], {}).triangles;
  charts_[chart].triangles.insert(charts_[chart].triangles.end(), gained.begin(), gained.end());
  claim(chart);
}

void Atlas::drop_empty_charts() {
  std::erase_if(charts_, [](const Chart& chart) { return chart.triangles.empty(); });
  for (int chart = 0; chart < size(); ++chart) claim(chart);
}

}  // namespace alphasolid::brep
