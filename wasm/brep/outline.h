#pragma once

#include <vector>

#include "brep/edge_curve.h"

namespace alphasolid::brep {

/// Puts a face's outer loop first. False unless, seen from above the face, one loop runs
/// anticlockwise and no two parts of its loops cross.
bool arrange_loops(std::vector<Loop>& loops, const HeightField& face,
                   const std::vector<EdgeCurve>& curves);

}  // namespace alphasolid::brep
