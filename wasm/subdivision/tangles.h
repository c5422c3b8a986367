#pragma once

#include "subdivision/loop.h"

// The control meshes here have no gaps among their indices.

namespace alphasolid {

/// How far two neighbouring small faces, with this cosine between their normals, are into a fold.
inline double fold_depth(double cosine, bool sharp) {
  constexpr double kSmoothFold = 0.2, kSharpFold = -0.93;
  return std::max((sharp ? kSharpFold : kSmoothFold) - cosine, 0.0);
}

/// The control vertices of the faces over which the surface, after `levels` steps, folds,
Flags folded_vertices(const HalfEdgeMesh& control, int levels);
/// and of those over which it crosses itself.
Flags crossing_vertices(const HalfEdgeMesh& control, int levels);

/// The middle of a vertex's neighbours; on a crease, of those along it. A corner stays.
Vec3 smoothed_position(const HalfEdgeMesh& control, VertexId v);

/// Smooths the control mesh where the surface crosses itself. Returns the places where it still
/// does.
std::vector<Vec3> untangle(HalfEdgeMesh& control, int levels);

/// For a control mesh that does not cross itself: makes edges sharp until its surface does not
/// either. That must end, since with every edge sharp the surface is the control mesh.
void sharpen_until_untangled(HalfEdgeMesh& control, int levels);

}  // namespace alphasolid
