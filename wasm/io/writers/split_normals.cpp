#include "io/writers/split_normals.h"

#include <numeric>

#include "geometry/vertex_corners.h"

namespace alphasolid {

SplitMesh split_normals(const OutputMesh& output) {
  constexpr float kSameNormal = 1e-3F;  // In radians. No eye sees less.
  const Mesh& mesh = output.mesh;
  SplitMesh split{.triangles = mesh.triangles};
  if (output.normals.empty()) {
    split.sources.resize(mesh.vertices.size());
    std::iota(split.sources.begin(), split.sources.end(), 0);
    return split;
  }
  const VertexCorners corners(mesh);
  for (int vertex = 0; vertex < count(mesh.vertices); ++vertex) {
    const int first = count(split.sources);
    for (const int corner : corners.at(vertex)) {
      const Vec3f normal = output.normals[corner / 3][corner % 3].normalized();
      int copy = first;
      while (copy < count(split.sources) && (split.normals[copy] - normal).norm() > kSameNormal)
        ++copy;
      if (copy == count(split.sources)) {
        split.sources.push_back(vertex);
        split.normals.push_back(normal);
      }
      split.triangles[corner / 3][corner % 3] = copy;
    }
  }
  return split;
}

}  // namespace alphasolid
