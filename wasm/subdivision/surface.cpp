#include "subdivision/subdivision.h"
#include "surface/mesh_record.h"

namespace alphasolid {
namespace {

constexpr int kMostLevels = 5;
constexpr int kMostTriangles = 1 << 22;

}  // namespace

SubdivisionSurface::SubdivisionSurface(SurfaceRecord record, Concessions concessions)
    : concessions_(std::move(concessions)),
      record_(std::move(record)),
      control_(restore_mesh(record_)) {
  const int levels = integers_of(record_, "levels", 1)[0];
  expect_sound(levels >= 1 && levels <= kMostLevels &&
                   control_.face_count() <= kMostTriangles >> (2 * levels),
               "it asks for an impossible number of subdivisions");
  Refined finest = refined(levels);
  fine_ = finest.tessellation();
  level_ = std::move(finest.level);
}

SurfacePoint SubdivisionSurface::evaluate(int triangle, const Vec3& weights) const {
  const ParentQuadratic at(level_, triangle, weights);
  SurfacePoint point{Vec3::Zero(), Vec3::Zero()};
  for (int i = 0; i < 6; ++i) point.position += at.weights[i] * fine_.mesh.vertices[at.vertices[i]];
  for (int k = 0; k < 3; ++k)
    point.normal += weights[k] * fine_.normals[triangle][k].cast<double>();
  point.normal.normalize();
  return point;
}

std::unique_ptr<SubdivisionSurface> restore_subdivision(const SurfaceRecord& record) {
  return std::make_unique<SubdivisionSurface>(record);
}

}  // namespace alphasolid
