#pragma once

#include <vector>

#include "brep/fit/atlas.h"

namespace alphasolid::brep {

/// Labels for Atlas::divide. The cut goes across the way that the chart's normals turn most, or on
/// from `crease`, which lies inside it.
std::vector<int> halves_of(const Atlas& atlas, int chart, std::optional<HalfEdgeId> crease = {});

}  // namespace alphasolid::brep
