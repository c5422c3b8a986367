#include "measure/cavities.h"

#include <algorithm>

#include "geometry/disjoint_sets.h"

namespace alphasolid {

int cavity_count(const Mesh& mesh) {
  DisjointSets components(count(mesh.vertices));
  for (const auto& [a, b, c] : mesh.triangles) {
    components.unite(a, b);
    components.unite(a, c);
  }
  std::vector<double> volumes(mesh.vertices.size());
  for (int t = 0; t < count(mesh.triangles); ++t) {
    const int corner = mesh.triangles[t][0];
    const int root = components.find(corner);
    volumes[root] += mesh.area_normal(t).dot(mesh.vertices[corner] - mesh.vertices[root]);
  }
  return static_cast<int>(
      std::count_if(volumes.begin(), volumes.end(), [](double volume) { return volume < 0; }));
}

}  // namespace alphasolid
