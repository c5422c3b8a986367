#pragma once

#include "brep/fit/atlas.h"

namespace alphasolid::brep {

/// Gives a plane to each chart that is flat to within a small part of the tolerance.
void find_planes(Atlas& atlas, double tolerance);

}  // namespace alphasolid::brep
