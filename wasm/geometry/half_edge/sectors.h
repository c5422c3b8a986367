#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"

namespace alphasolid {

/// The fans of corners that the sharp edges cut each vertex's surroundings into.
class Sectors {
 public:
  explicit Sectors(const HalfEdgeMesh& mesh);

  int size() const { return count(corners_); }
  int of(HalfEdgeId corner) const { return sector_of_[corner]; }
  /// Anticlockwise.
  const SmallVector<HalfEdgeId>& corners(int sector) const { return corners_[sector]; }

 private:
  std::vector<int> sector_of_;
  std::vector<SmallVector<HalfEdgeId>> corners_;
};

/// The corners of the one sector that has this corner, anticlockwise.
SmallVector<HalfEdgeId> sector_around(const HalfEdgeMesh& mesh, HalfEdgeId corner);

/// The mean of these corners' face normals, weighted by their angles.
Vec3 mean_normal(const HalfEdgeMesh& mesh, const SmallVector<HalfEdgeId>& corners);

}  // namespace alphasolid
