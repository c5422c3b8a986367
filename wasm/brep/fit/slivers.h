#pragma once

#include "geometry/triangle.h"
#include "surface/surface.h"

namespace alphasolid::brep {

/// Whether a triangle cannot stand for the surface with these normals at its corners, because that
/// has a pinch there.
bool is_rough(const Corners& corners, const std::array<Vec3, 3>& normals);

/// Collapses the edges of rough triangles that are shorter than `shortest`, since each such
/// triangle may become a face. The result's patches are the triangles that it came from.
Tessellation without_pinched_slivers(const Tessellation& given, double shortest);

}  // namespace alphasolid::brep
