#pragma once

#include <vector>

#include "io/write_mesh.h"

namespace alphasolid {

/// A mesh with a copy of each vertex for each of its normals, so one for each side of a crease.
struct SplitMesh {
  std::vector<int> sources;  // For each copy, its vertex.
  std::vector<Vec3f> normals;
  std::vector<Triangle> triangles;  // Of copies.
};

/// Without normals, each vertex has one copy and `normals` stays empty.
SplitMesh split_normals(const OutputMesh& output);

}  // namespace alphasolid
