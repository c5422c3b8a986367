#pragma once

#include <vector>

#include "implicit/contour/contour.h"
#include "implicit/fit/guide.h"

/// Finds where the C1 function has to be refined.
namespace alphasolid {

/// The cell_badness of each cell.
std::vector<double> missed_sites(const SplineFunction& function, const SiteBins& bins,
                                 const Sites& sites);

/// Places where the contour strays from the solid, as a bubble or a second sheet does.
std::vector<Vec3> stray_sheets(const Contour& contour, const Guide& guide);

/// Places where the contour faces most unlike the solid, as it does round a hole or a bridge that
/// should not be there.
std::vector<Vec3> turned_sheets(const Contour& contour, const SplineFunction& function,
                                const SiteBins& bins, const Guide& guide);

}  // namespace alphasolid
