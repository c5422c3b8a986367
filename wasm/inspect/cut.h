#pragma once

#include "field/paint.h"
#include "inspect/slice.h"

namespace alphasolid::inspect {

/// The patch of a cap's triangles.
constexpr int kCapPatch = -1;

struct CutMesh : PaintedMesh {
  int first_cap = 0;  // The cap's triangles come last.
};

/// What lies above the plane, closed by a flat cap with a sharp rim. It keeps the normals, patches
/// and fields that the whole has. A cut that runs out at an opening gets no cap.
/// Throws InputError if nothing is left, or if the surface crosses itself in the plane.
CutMesh cut_and_cap(const PaintedMesh& whole, const Plane& plane);

}  // namespace alphasolid::inspect
