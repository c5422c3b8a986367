#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// By the number of sharp edges that meet there: none, one, two or more. A singular vertex, such as
/// a cone's tip, has no normal though its edges are smooth.
enum class VertexKind : std::uint8_t { kSmooth, kDart, kCrease, kCorner, kSingular };

/// A coarse manifold with its features (Bernardini et al. 1997, section 7.5).
struct TaggedMesh {
  Mesh mesh;
  std::vector<Edge> sharp_edges;  // Boundary edges are among them.
  std::vector<VertexKind> kinds;
  /// For each corner of each triangle: the unit normal of its sector, between two sharp edges.
  std::vector<std::array<Vec3, 3>> normals;
};

}  // namespace alphasolid
