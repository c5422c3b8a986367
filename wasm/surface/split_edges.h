#pragma once

#include <vector>

#include "surface/surface.h"

namespace alphasolid {

/// The edges with an end from `first_vertex` on, each once, lower end first.
std::vector<Edge> edges_from(const Mesh& mesh, int first_vertex);

/// Halves these edges, and others to keep the triangles in shape. New vertices come last, and lie
/// on the old triangles. `coarse` need not have normals or patches.
Tessellation split_edges(const Tessellation& coarse, std::vector<Edge> edges);

}  // namespace alphasolid
