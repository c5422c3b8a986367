#pragma once

#include "brep/brep.h"
#include "surface/surface.h"

namespace alphasolid::brep {

/// A mesh within about `accuracy` of the trimmed faces, which are its patches. Faces share the
/// points of their edges, so a sound solid gives a closed manifold.
Tessellation tessellate(const Brep& brep, double accuracy);

}  // namespace alphasolid::brep
