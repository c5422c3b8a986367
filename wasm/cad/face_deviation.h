#pragma once

#include <span>

#include "cad/design.h"

namespace alphasolid {

/// Notes on each face how far from it the points lie that are nearest to it. They are quickest in
/// spatial order.
void measure_faces(Design& design, std::span<const Vec3> points);

}  // namespace alphasolid
