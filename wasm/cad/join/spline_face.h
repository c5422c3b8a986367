#pragma once

#include "brep/curve.h"
#include "brep/fit/height_field.h"
#include "cad/join/labelled_mesh.h"

namespace alphasolid::cad {

/// An edge that a spline face has to hold.
struct Hem {
  brep::Path path;
  brep::Path normal;  // Empty along a sharp edge.
};

/// A spline through the hems, to within `gap`, that follows the chart's vertices to within
/// `accuracy` as far as the hems let it. It may miss both, if it would take too many knots.
brep::HeightField fit_spline_face(const LabelledMesh& plan, const Vertices& chart,
                                  std::span<const Hem> hems, double accuracy, double gap);

}  // namespace alphasolid::cad
