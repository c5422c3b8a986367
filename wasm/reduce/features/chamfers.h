#pragma once

#include "reduce/distance_bound.h"
#include "reduce/fitted_mesh.h"

namespace alphasolid {

/// Puts the edge back where a narrow face still cuts it off. Such a face holds too few targets to
/// pull its vertices there, and the way often leads through thinner faces than a fit would make.
void remove_chamfers(FittedMesh& fitted, const DistanceBound& bound);

}  // namespace alphasolid
