#pragma once

#include "geometry/mesh.h"

namespace alphasolid {

double area(const Mesh& mesh);

/// What a closed mesh encloses: negative if it faces inward.
double volume(const Mesh& mesh);

}  // namespace alphasolid
