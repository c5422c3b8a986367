#pragma once

#include "implicit/contour.h"
#include "implicit/guide.h"

namespace alphasolid {

/// Cuts an open scan's contour a `margin` beyond the solid's rims. A closed one stays as it is.
Contour trim(Contour contour, const SplineFunction& function, const Guide& guide, double margin);

/// Keeps the components that are nearest to some of the sites.
Contour drop_stray_components(Contour contour, const Sites& sites);

}  // namespace alphasolid
