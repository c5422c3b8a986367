#include "geometry/half_edge/mesh_order.h"

#include <utility>

namespace alphasolid {

ReorderedMesh in_walking_order(const HalfEdgeMesh& mesh) {
  Mesh ordered;
  std::vector<HalfEdgeId> sources, stack;
  std::vector<int> index(mesh.vertex_slots(), -1);
  Flags seen(mesh.face_slots());
  for (const FaceId start : mesh.faces()) {
    for (stack = {side_of(start, 0)}; !stack.empty();) {
      const HalfEdgeId entry = stack.back();
      stack.pop_back();
      if (!entry.valid() || std::exchange(seen[face_of(entry)], 1) != 0) continue;
      for (const HalfEdgeId h : {entry, next(entry), previous(entry)}) {
        sources.push_back(h);
        if (index[mesh.from(h)] >= 0) continue;
        index[mesh.from(h)] = count(ordered.vertices);
        ordered.vertices.push_back(mesh.point(mesh.from(h)));
      }
      ordered.triangles.push_back(
          {index[mesh.from(entry)], index[mesh.to(entry)], index[mesh.opposite(entry)]});
      stack.insert(stack.end(), {mesh.twin(previous(entry)), mesh.twin(next(entry))});
    }
  }
  HalfEdgeMesh result(ordered);
  for (int h = 0; h < count(sources); ++h) result.set_sharp(HalfEdgeId(h), mesh.sharp(sources[h]));
  return {std::move(result), std::move(sources)};
}

}  // namespace alphasolid
