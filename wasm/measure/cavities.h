#pragma once

#include "geometry/mesh.h"

namespace alphasolid {

/// How many of a closed mesh's components face inward, and so bound a hollow and not a body.
int cavity_count(const Mesh& mesh);

}  // namespace alphasolid
