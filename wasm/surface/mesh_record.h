#pragma once

#include <string>

#include "geometry/half_edge/half_edge_mesh.h"
#include "surface/surface.h"

namespace alphasolid {

/// The arrays "vertices", "triangles", and "sharp" with a bit for each side of each triangle.
/// The mesh must have no gaps among its indices.
SurfaceRecord record_mesh(const HalfEdgeMesh& mesh);

/// Throws InputError unless the record holds an oriented manifold.
HalfEdgeMesh restore_mesh(const SurfaceRecord& record);

/// These throw InputError unless the record has such an array, of this size and all finite.
const std::vector<double>& reals_of(const SurfaceRecord& record, const std::string& name, int size);
const std::vector<int>& integers_of(const SurfaceRecord& record, const std::string& name, int size);

/// Throws the InputError for a damaged model unless it is `sound`.
void expect_sound(bool sound, const std::string& what);

}  // namespace alphasolid
