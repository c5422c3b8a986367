#pragma once

#include "implicit/contour/contour.h"

namespace alphasolid {

/// Removes a contour's thin and needless triangles, by collapses and flips that leave the other
/// vertices where they are. No edge comes to sag more than `sag` from the surface.
Contour tidy(const Contour& contour, double sag);

}  // namespace alphasolid
