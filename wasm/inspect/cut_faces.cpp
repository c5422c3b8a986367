#include "inspect/cut_faces.h"

#include <numeric>

#include "geometry/triangle.h"
#include "inspect/cut.h"

namespace alphasolid::inspect {
namespace {

class CutSurface final : public Surface {
 public:
  CutSurface(const Surface& whole, const Plane& plane) : whole_(whole) {
    PaintedMesh numbered{whole.tessellation()};
    std::iota(numbered.tessellation.patches.begin(), numbered.tessellation.patches.end(), 0);
    cut_ = cut_and_cap(numbered, plane).tessellation;
  }

  const Tessellation& tessellation() const override { return cut_; }
  int patch_count() const override { return whole_.patch_count(); }
  SurfaceRecord record() const override { return whole_.record(); }

  SurfacePoint evaluate(int triangle, const Vec3& weights) const override {
    const Vec3 point = point_at(cut_.mesh.corners(triangle), weights);
    const int source = cut_.patches[triangle];
    if (source == kCapPatch) return {point, cut_.normals[triangle][0].cast<double>()};
    const Corners corners = whole_.tessellation().mesh.corners(source);
    return whole_.evaluate(source, nearest_weights(corners, point));
  }

 private:
  const Surface& whole_;
  Tessellation cut_;  // Its patches are the whole's triangles.
};

}  // namespace

FittedBrep fit_cut_brep(const Surface& surface, const Plane& plane, double tolerance,
                        Progress& progress) {
  const CutSurface cut(surface, plane);
  return fit_brep(cut, cut.tessellation().mesh.vertices, {tolerance, tolerance}, progress);
}

}  // namespace alphasolid::inspect
