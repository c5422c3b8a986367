#pragma once

#include "reduce/fitted_mesh.h"
#include "reduce/leash.h"

namespace alphasolid {

/// Puts the edge back where a narrow face still cuts it off. Such a face holds too few targets to
/// pull its vertices there, and the way often leads through thinner faces than a fit would make.
void remove_chamfers(FittedMesh& fitted, const Leash& leash);

}  // namespace alphasolid
