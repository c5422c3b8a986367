#pragma once

#include "brep/fit/seams.h"
#include "geometry/progress.h"

namespace alphasolid::brep {

struct StitchGoals {
  double accuracy;  // To which the faces follow their samples.
  double gap;       // Between an edge and its faces.
  double kink;      // In radians, between the faces at a smooth edge.
};

/// Draws the spline faces together at their edges, and adds knots where they will not meet. It
/// starts with those that are `loose`, and leaves alone what is far from them. Gives those that
/// moved.
Flags stitch(std::vector<FittedFace>& faces, Seams& seams, Flags loose, const StitchGoals& goals,
             Progress& progress);

}  // namespace alphasolid::brep
