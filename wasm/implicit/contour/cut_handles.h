#pragma once

#include "implicit/contour/contour.h"

namespace alphasolid {

/// Cuts up to this many of the smallest `handles`, each along a loop no longer than `longest`, and
/// closes both ends with lids. A handle stays if its lids would cross the mesh. The normals of the
/// new vertices are only copies.
Contour cut_handles(Contour contour, int handles, double longest);

}  // namespace alphasolid
