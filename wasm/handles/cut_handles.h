#pragma once

#include <functional>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

struct CutMesh {
  Mesh mesh;                // The triangles keep their numbers, and those of the lids follow.
  std::vector<int> copied;  // For each vertex: the one of the given mesh that it is, or is next to.
  std::vector<Vec3> cuts;   // Where they were made.
};

/// Cuts up to this many of the smallest `handles`, be they bridges or tunnels, and closes both ends
/// with lids. A cut is no longer than `longest`, or than `longest_at` its place. A handle stays if
/// its lids would cross the mesh.
CutMesh cut_handles(Mesh mesh, int handles, double longest,
                    const std::function<double(const Vec3&)>& longest_at = {});

}  // namespace alphasolid
