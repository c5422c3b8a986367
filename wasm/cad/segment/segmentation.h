#pragma once

#include <span>
#include <utility>
#include <vector>

#include "cad/segment/recognise.h"
#include "cad/segment/scan_mesh.h"

namespace alphasolid::cad {

/// The label of a vertex that lies on no primitive.
constexpr int kFree = -1;

using Vertices = std::vector<int>;

/// The connected sets of vertices with one label.
template <class NeighboursOf>
std::vector<Vertices> regions_of(const std::vector<int>& labels, const NeighboursOf& neighbours) {
  std::vector<Vertices> all;
  Flags taken(labels.size());
  for (int seed = 0; seed < count(labels); ++seed) {
    if (std::exchange(taken[seed], 1) != 0) continue;
    Vertices& region = all.emplace_back(1, seed);
    for (int k = 0; k < count(region); ++k)
      for (const int other : neighbours(region[k]))
        if (labels[other] == labels[seed] && std::exchange(taken[other], 1) == 0)
          region.push_back(other);
  }
  return all;
}

/// Which primitive each vertex lies on. One primitive may have several regions.
///
/// Costs are in squared deviations of the noise, so they are twice a negative log likelihood.
struct Segmentation {
  /// Of a vertex's points on a surface.
  double cost(int vertex, const Primitive& surface) const;
  double cost(int vertex, int label) const {
    return label == kFree ? free_cost(vertex) : cost(vertex, surfaces[label].surface);
  }
  /// What the points of a vertex on the right surface hardly ever cost.
  double free_cost(int vertex) const;

  /// Whether one of a vertex's points could as well lie on a face beyond a sharp edge.
  bool is_at_crease(int vertex, const Vec3& point) const;
  /// What one of a vertex's points costs on the best surface of another label round it.
  double cost_next_door(int vertex, const Vec3& point) const;
  /// Without those points, which a scanner also rounds off.
  Patch patch_of(std::span<const int> vertices, int most_points) const;
  /// The surfaces round these vertices, from the longest border down.
  std::vector<Primitive> neighbours_of(std::span<const int> vertices, int own_label) const;
  /// For each label.
  std::vector<Vertices> members() const;
  /// The connected sets of vertices with one label, the free ones too.
  std::vector<Vertices> regions() const;
  void drop_unused_surfaces();

  const ScanMesh* mesh;
  double noise;
  std::vector<int> labels = std::vector<int>(mesh->size(), kFree);
  std::vector<Candidate> surfaces = {};
};

}  // namespace alphasolid::cad
