#pragma once

#include "cad/design.h"

namespace alphasolid {

/// A hollow cylinder that goes most of the way round. A counterbore is a hole of its own.
struct Hole {
  int face;
  Vec3 entry;  // On the axis, at an open end.
  Vec3 axis;   // From there into the hole.
  double depth;
  bool through;  // It has no floor or shoulder at either end.
};

std::vector<Hole> find_holes(const Design& design);

}  // namespace alphasolid
