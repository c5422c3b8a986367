#include "brep/fit/halve_chart.h"

#include <algorithm>

#include "geometry/search/shortest_paths.h"

namespace alphasolid::brep {
namespace {

constexpr int kSmoothingSweeps = 6;

/// A chart's triangles, by place. Where one has no neighbour it is its own.
class Neighbours {
 public:
  Neighbours(const Atlas& atlas, int chart) {
    const std::vector<Facet>& facets = atlas.dense().facets;
    Box box;
    for (const FaceId face : atlas[chart].triangles) box.extend(facets[face].centre);
    // A turn of one radian is as long as the chart.
    const double turn_weight = box.diagonal().squaredNorm();
    steps_.reserve(atlas[chart].triangles.size());
    for (const FaceId face : atlas[chart].triangles) {
      std::array<Step, 3>& steps = steps_.emplace_back();
      for (int k = 0; k < 3; ++k) {
        FaceId other = facets[face].beyond[k];
        if (!other.valid() || atlas.chart_of(other) != chart) other = face;
        const Facet &a = facets[face], &b = facets[other];
        steps[k] = {
            atlas.place_of(other),
            std::sqrt(static_cast<float>((a.centre - b.centre).squaredNorm() +
                                         turn_weight * (a.normal - b.normal).squaredNorm()))};
      }
    }
  }

  std::vector<float> distances_from(int seed) const {
    ShortestPaths paths(count(steps_));
    std::vector<float> distances(steps_.size(), std::numeric_limits<float>::max());
    const auto edges_at = [&](int place, const auto& step) {
      for (const auto& [other, length] : steps_[place]) step(other, length);
    };
    for (const int place : paths.spread({&seed, 1}, edges_at))
      distances[place] = static_cast<float>(paths.distance(place));
    return distances;
  }

  float mean_round(int place, const std::vector<float>& values) const {
    const auto& [a, b, c] = steps_[place];
    return (values[a.to] + values[b.to] + values[c.to]) / 3;
  }

 private:
  struct Step {
    int to;
    float length;
  };

  std::vector<std::array<Step, 3>> steps_;
};

int farthest(const std::vector<float>& distances) {
  return static_cast<int>(std::max_element(distances.begin(), distances.end()) - distances.begin());
}

/// The place of the triangle whose normal and position are least like the mean.
int outermost(const Atlas& atlas, int chart) {
  const std::vector<Facet>& facets = atlas.dense().facets;
  const std::vector<FaceId>& triangles = atlas[chart].triangles;
  Box box;
  Vec3 mean = Vec3::Zero();
  for (const FaceId face : triangles) {
    box.extend(facets[face].centre);
    mean += facets[face].normal / count(triangles);
  }
  std::vector<float> distances;
  distances.reserve(triangles.size());
  for (const FaceId face : triangles)
    distances.push_back(static_cast<float>((facets[face].centre - box.center()).squaredNorm() /
                                               (box.diagonal().squaredNorm() + 1e-30) +
                                           (facets[face].normal - mean).squaredNorm()));
  return farthest(distances);
}

}  // namespace

std::vector<int> halves_of(const Atlas& atlas, int chart, std::optional<HalfEdgeId> crease) {
  const Neighbours neighbours(atlas, chart);
  const int first = crease ? atlas.place_of(face_of(*crease)) : outermost(atlas, chart);
  const std::vector<float> to_first = neighbours.distances_from(first);
  const int second =
      crease ? atlas.place_of(face_of(atlas.dense().mesh.twin(*crease))) : farthest(to_first);
  std::vector<float> lead = neighbours.distances_from(second);
  for (int k = 0; k < count(lead); ++k) lead[k] -= to_first[k];

  // Paths over triangles zigzag, and so would the cut. Its two ends stay on their sides.
  for (int sweep = 0; sweep < kSmoothingSweeps; ++sweep)
    for (int k = 0; k < count(lead); ++k)
      if (k != first && k != second) lead[k] = neighbours.mean_round(k, lead);
  std::vector<int> labels(lead.size());
  for (int k = 0; k < count(labels); ++k) labels[k] = lead[k] > 0 ? 1 : 0;
  return labels;
}

}  // namespace alphasolid::brep
