#pragma once

#include <span>

#include "implicit/fit/guide.h"
#include "implicit/spline/cell_spline.h"

namespace alphasolid {

struct CellFit {
  CellSpline spline;
  bool single_sheeted = true;
  double badness = 0;
};

/// The C0 fit in each of `cells` (Bajaj et al. 1995, section 3.2, steps 2 and 3). On a cell's faces
/// it interpolates the signed distance, so neighbours agree. Inside, on a split in four, it is
/// fitted to the sites.
std::vector<CellFit> fit_cells(const Tetrahedra& tetrahedra, std::span<const int> cells,
                               Guide& guide, int degree);

/// Above one if a site in the cell is farther from the zero set than it is allowed, to first order,
/// or lies on a wall that is too thin for a cell of this size.
double cell_badness(const CellSpline& spline, const Tetrahedra& tetrahedra, int cell,
                    const SiteBins& bins, const Sites& sites);

}  // namespace alphasolid
