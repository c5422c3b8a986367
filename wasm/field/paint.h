#pragma once

#include <span>
#include <vector>

#include "field/field_function.h"
#include "geometry/progress.h"
#include "scan/scan.h"

namespace alphasolid {

/// A mesh with fields at its vertices.
struct PaintedMesh {
  Tessellation tessellation;
  std::vector<Field> fields;
};

/// Leaves the triangles as they are.
PaintedMesh paint_vertices(Tessellation plain, std::span<const FieldFunction> functions);

/// Splits triangles until the fields can be interpolated across them. New vertices stay on the old
/// triangles, so the shape, and with it the deviation, does not change. `plain` need not have
/// normals or patches.
PaintedMesh paint(Tessellation plain, std::span<const FieldFunction> functions, Progress& progress);

}  // namespace alphasolid
