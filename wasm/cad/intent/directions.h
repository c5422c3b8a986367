#pragma once

#include "cad/intent/feature.h"

namespace alphasolid::cad {

/// Gives one direction to the axes that are parallel within the evidence, and makes directions
/// square where it allows, the most certain first. Fits each surface again along its direction.
/// Li et al. 2011, section 4.
void align_directions(std::vector<Feature>& features, double noise, Relations& relations);

}  // namespace alphasolid::cad
