#pragma once

#include <array>
#include <numeric>

#include "api/call.h"
#include "geometry/delaunay/triangulation.h"
#include "geometry/mesh.h"

/// What the steps of the tour share.
namespace alphasolid::api {

/// The place of the step's slider, or the patch that was picked.
inline double value_of(const Call& call, double first_choice) {
  return call.request().value("value", first_choice);
}

/// Tetrahedra to look at: each shrunk a little, and a share of them cut away along x.
class ExplodedCells {
 public:
  ExplodedCells(std::span<const Vec3> points, double share_cut) {
    Box box;
    for (const Vec3& point : points) box.extend(point);
    cut_ = box.max().x() - share_cut * box.sizes().x();
  }

  void add(const std::array<Vec3, 4>& corners, int tag) {
    constexpr double kShrinkage = 0.12;
    const Vec3 centre = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
    if (centre.x() > cut_) return;
    Triangulation::Cell cell{};
    std::iota(cell.vertices.begin(), cell.vertices.end(), count(mesh_.vertices));
    for (int k = 0; k < 4; ++k) {
      mesh_.vertices.emplace_back(corners[k] + kShrinkage * (centre - corners[k]));
      mesh_.triangles.push_back(cell.face(k));
      tags_.push_back(tag);
    }
  }

  const Mesh& mesh() const { return mesh_; }
  /// For each triangle: its cell's tag.
  const std::vector<int>& tags() const { return tags_; }

 private:
  double cut_;
  Mesh mesh_;
  std::vector<int> tags_;
};

}  // namespace alphasolid::api
