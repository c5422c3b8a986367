#pragma once

#include "cad/join/labelled_mesh.h"

namespace alphasolid::cad {

/// Any smooth surface can be tiled with primitives that are small enough. This frees such tiles.
/// They are told by their borders, along which they run smoothly into others of their own size
/// without being tangent to them as designed faces are.
void free_tiles(LabelledMesh& plan, double noise);

/// Gives to the primitives beside them the free vertices that are too few or too thinly spread to
/// be a face, if they are within `reach`.
void absorb_leftovers(LabelledMesh& plan, double reach);

/// The share of the area that lies on large primitives. A rough organic shape has small ones too.
double analytic_share(const LabelledMesh& plan);

}  // namespace alphasolid::cad
