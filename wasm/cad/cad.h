#pragma once

#include <functional>

#include "brep/fit/fit_brep.h"
#include "cad/design.h"
#include "scan/clean.h"
#include "solid/solid.h"

namespace alphasolid {

struct CadOptions {
  double tolerance = 0.005;  // In unit coordinates. Only splines use it up.
  /// The smooth surface as spline faces. It is asked for only if there is no design to be had.
  std::function<FittedBrep()> all_splines;
};

/// Recovers planes, cylinders, cones, spheres and tori at the scan's noise, makes exact the
/// relations between them, and joins them into a boundary representation that has been checked.
/// What lies on none of them, or cannot be joined up, gets spline faces.
/// Várady, Martin and Cox 1997; Benkő, Martin and Várady 2001.
Design recover_design(const Solid& solid, const CleanScan& scan, const CadOptions& options,
                      Progress& progress);

/// A design with no primitives but the planes that these faces have.
Design spline_design(FittedBrep fitted, AllSplines why);

}  // namespace alphasolid
