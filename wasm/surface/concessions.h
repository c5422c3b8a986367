#pragma once

#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// Where a fit could not stay both smooth and sound. A stored model does not keep these.
struct Concessions {
  std::vector<Vec3> creases;     // The middles of edges that were made sharp with no evidence.
  std::vector<Vec3> flat_faces;  // Places where the reduced mesh stands in for the surface.
};

}  // namespace alphasolid
