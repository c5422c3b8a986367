#pragma once

#include <span>

#include "brep/brep.h"
#include "geometry/progress.h"
#include "surface/surface.h"

namespace alphasolid {

/// In unit coordinates.
struct BrepOptions {
  double tolerance =
      0.005;               // That the surface was fitted to. The faces follow it far more closely.
  double promise = 0.005;  // How far a point may lie from the faces.
  double reach = promise;  // The same, as far as faces that follow the surface can keep it.
};

struct FittedBrep {
  brep::Brep brep;
  double largest_kink = 0;   // In radians, between faces at an edge that is not sharp.
  double max_deviation = 0;  // Of the points from the faces.
  double rms_deviation = 0;
  Vec3 worst = Vec3::Zero();  // The point that lies farthest.
  int outside = 0;            // Points that lie farther than was promised.
  int tangled_faces = 0;      // Whose outline crosses itself, so that CAD programs may reject them.
};

/// Cuts the surface along its creases, and further until each part is flat or a graph over a plane.
/// Fits a plane or a spline to each, and curves to their borders. Refines where any of `points`
/// is out of reach. They are quickest in spatial order.
FittedBrep fit_brep(const Surface& surface, std::span<const Vec3> points,
                    const BrepOptions& options, Progress& progress);

}  // namespace alphasolid
