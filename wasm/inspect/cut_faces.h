#pragma once

#include "brep/fit/fit_brep.h"
#include "inspect/slice.h"

namespace alphasolid::inspect {

/// A smooth surface that is cut and capped, as trimmed splines and planes. Its deviation is from
/// that surface. Throws InputError as cut_and_cap does.
FittedBrep fit_cut_brep(const Surface& surface, const Plane& plane, double tolerance,
                        Progress& progress);

}  // namespace alphasolid::inspect
