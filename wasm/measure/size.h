#pragma once

#include "geometry/mesh.h"

namespace alphasolid {

Box bounds(const std::vector<Vec3>& points);

double area(const Mesh& mesh);

/// What a closed mesh encloses: negative if it faces inward.
double volume(const Mesh& mesh);

}  // namespace alphasolid
