#pragma once

#include "implicit/contour/contour.h"
#include "implicit/fit/guide.h"

namespace alphasolid {

/// Cuts an open scan's contour a `margin` beyond the solid's rims. A closed one stays as it is.
Contour trim(Contour contour, const SplineFunction& function, const Guide& guide, double margin);

/// Keeps at most `wanted` components: those that are nearest to the most sites.
Contour drop_stray_components(Contour contour, const Sites& sites, int wanted);

}  // namespace alphasolid
