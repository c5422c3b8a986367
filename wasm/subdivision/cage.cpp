#include "subdivision/cage.h"

#include "geometry/parallel.h"
#include "subdivision/limit_surface.h"

namespace alphasolid {

HalfEdgeMesh without_gaps(const HalfEdgeMesh& mesh) {
  return HalfEdgeMesh(mesh.compact(), mesh.compact_sharp_edges());
}

std::vector<double> Cage::reanchor(int levels) {
  mesh = without_gaps(mesh);
  const TriangleTree tree(Refined(mesh, levels).limit_mesh());
  std::vector<int> small_faces(targets.size());
  std::vector<double> distances(targets.size());
  parallel_ranges(count(targets), 512, [&](int begin, int end) {
    Foot foot;
    for (int i = begin; i < end; ++i) {
      foot = tree.nearest(targets[i].point, foot.triangle);
      small_faces[i] = foot.triangle >> (2 * (levels - kSearchLevels));
      distances[i] = std::sqrt(foot.squared_distance);
    }
  });
  anchors.assign(mesh.face_slots(), {});
  for (int i = 0; i < count(targets); ++i)
    anchors[small_faces[i] / kSmallFaces].push_back({i, small_faces[i] % kSmallFaces});
  return distances;
}

void Cage::add_targets(const std::vector<Target>& more, double weight) {
  targets.insert(targets.end(), more.begin(), more.end());
  weights.resize(targets.size(), weight);
}

}  // namespace alphasolid
