#pragma once

#include "cad/intent/adjustment.h"

namespace alphasolid::cad {

/// Spaces equal parallel cylinders evenly round a circle where the evidence allows, and centres
/// that on the axis of another feature if it lies there. Gives the number of such circles.
int impose_bolt_circles(const std::vector<Feature>& features, Adjustment& adjustment);

}  // namespace alphasolid::cad
