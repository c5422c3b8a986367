#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// The corners at each vertex of any triangle soup. Corner k of triangle t has the number 3t + k.
class VertexCorners {
 public:
  explicit VertexCorners(const Mesh& mesh)
      : starts_(mesh.vertices.size() + 1), corners_(3 * mesh.triangles.size()) {
    for (const Triangle& triangle : mesh.triangles)
      for (const int vertex : triangle) ++starts_[vertex];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (int corner = count(corners_) - 1; corner >= 0; --corner)
      corners_[--starts_[mesh.triangles[corner / 3][corner % 3]]] = corner;
  }

  /// In rising order.
  std::span<const int> at(int vertex) const {
    return {corners_.data() + starts_[vertex], corners_.data() + starts_[vertex + 1]};
  }

 private:
  std::vector<int> starts_;
  std::vector<int> corners_;
};

/// The vertex that lies `steps` corners further round the same triangle.
inline int vertex_after(const Mesh& mesh, int corner, int steps) {
  return mesh.triangles[corner / 3][(corner + steps) % 3];
}

}  // namespace alphasolid
