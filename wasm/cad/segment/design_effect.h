#pragma once

#include "cad/segment/segmentation.h"

namespace alphasolid::cad {

/// How many times farther from their planes small groups of points lie than independent noise
/// would put them (Kish 1965). It is well over one where views are out of register. It is one if
/// large planes are too few to tell.
double design_effect(const Segmentation& segmentation);

}  // namespace alphasolid::cad
