#include "geometry/half_edge/sectors.h"

#include <algorithm>

namespace alphasolid {

Sectors::Sectors(const HalfEdgeMesh& mesh) : sector_of_(3 * mesh.face_slots(), -1) {
  const auto sharp = [&](HalfEdgeId h) { return mesh.sharp(h); };
  for (const VertexId v : mesh.vertices()) {
    SmallVector<HalfEdgeId> fan = mesh.fan(v);
    std::rotate(fan.begin(), std::find_if(fan.begin(), fan.end(), sharp), fan.end());
    for (const HalfEdgeId h : fan) {
      if (h == fan.front() || sharp(h)) corners_.emplace_back();
      sector_of_[h] = size() - 1;
      corners_.back().push_back(h);
    }
  }
}

SmallVector<HalfEdgeId> sector_around(const HalfEdgeMesh& mesh, HalfEdgeId corner) {
  HalfEdgeId first = corner;
  while (!mesh.sharp(first))
    if ((first = next(mesh.twin(first))) == corner) return mesh.fan(mesh.from(corner));
  SmallVector<HalfEdgeId> sector = {first};
  while (!mesh.sharp(previous(sector.back()))) sector.push_back(mesh.twin(previous(sector.back())));
  return sector;
}

Vec3 mean_normal(const HalfEdgeMesh& mesh, const SmallVector<HalfEdgeId>& corners) {
  Vec3 sum = Vec3::Zero();
  for (const HalfEdgeId h : corners)
    sum += angle_between(mesh.along(h), -mesh.along(previous(h))) * mesh.normal(face_of(h));
  return sum.normalized();
}

}  // namespace alphasolid
