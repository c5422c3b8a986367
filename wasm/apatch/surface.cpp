#include <algorithm>

#include "apatch/apatch.h"
#include "geometry/parallel.h"
#include "surface/mesh_record.h"

namespace alphasolid {

APatchSurface::APatchSurface(SurfaceRecord record, Concessions concessions)
    : concessions_(std::move(concessions)), record_(std::move(record)), net_(record_), hull_(net_) {
  const int fineness = integers_of(record_, "fineness", 1)[0];
  expect_sound(fineness > 0, "its fineness is not positive");
  expect_sound(hull_.faulty_faces().empty(), "its patches are not single sheets");
  patches_ = tessellate(net_.mesh, hull_, 1.0 / fineness);

  std::vector<int>& cells = patches_.fine.patches;
  cells.resize(patches_.faces.size());
  parallel_for(count(cells), [&](int t) {
    const auto centre = lift(t, Vec3::Ones() / 3);
    cells[t] = centre ? centre->cell : 4 * side_of(patches_.faces[t], 0);
  });
  Flags used(hull_.cells().size());
  for (const int cell : cells) used[cell] = true;
  patch_count_ = static_cast<int>(std::count(used.begin(), used.end(), 1));
}

std::optional<PatchPoint> APatchSurface::lift(int triangle, const Vec3& weights) const {
  Vec3 in_face = Vec3::Zero();
  for (int k = 0; k < 3; ++k) in_face += weights[k] * patches_.weights[triangle][k].cast<double>();
  const FaceId face = patches_.faces[triangle];
  for (int k = 0; k < 3; ++k)
    if (!net_.mesh.sharp(side_of(face, (k + 1) % 3))) in_face[k] = std::max(in_face[k], 0.0);
  return hull_.lift(face, in_face / in_face.sum());
}

SurfacePoint APatchSurface::evaluate(int triangle, const Vec3& weights) const {
  int corner = 0;
  const bool at_corner = weights.maxCoeff(&corner) == 1;
  const auto point = at_corner ? std::nullopt : lift(triangle, weights);
  if (point) return {point->position, point->normal};
  // At a corner the tessellation is exact. Beside a skirt's pinched end it is nearly so.
  return {point_at(patches_.fine.mesh.corners(triangle), weights),
          patches_.fine.normals[triangle][corner].cast<double>()};
}

std::unique_ptr<APatchSurface> restore_apatches(const SurfaceRecord& record) {
  return std::make_unique<APatchSurface>(record);
}

}  // namespace alphasolid
