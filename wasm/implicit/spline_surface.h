#pragma once

#include "implicit/contour/contour.h"
#include "implicit/implicit.h"
#include "implicit/spline/worsey_farin.h"

namespace alphasolid {

/// Where a surface runs among the cells.
struct Crossed {
  std::vector<int> cells;  // In rising order.
  int pieces = 0;
};

/// From a contour that has not been tidied, whose every triangle lies in one cell.
Crossed crossed_by(const Contour& contour, const SplineFunction& function);

Wireframe wireframe_of(const Tetrahedra& tetrahedra, const std::vector<int>& cells);

/// What a fit leaves.
struct ImplicitResult {
  SplineFunction function;
  HermiteData data;
  Contour contour;
  Crossed crossed;
  std::vector<int> steps;  // The number of vertices after each round of the C0 fit.
  std::string limit;
  std::map<int, SharedSpline> fields;  // By their indices among the scan's.
};

std::unique_ptr<ImplicitSurface> make_spline_surface(ImplicitResult result);

}  // namespace alphasolid
