#pragma once

#include "brep/atlas.h"

namespace alphasolid::brep {

/// Sorts the faces, one for each chart, into bodies with their cavities, and open shells.
void gather_shells(const Atlas& atlas, Brep& brep);

}  // namespace alphasolid::brep
