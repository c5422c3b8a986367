#pragma once

#include <cstdint>
#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "geometry/numerics/lanes.h"

// Loop subdivision with sharp edges (Hoppe et al. 1994, section 3).

namespace alphasolid {

enum class LoopKind : std::uint8_t { kSmooth, kDart, kRegularCrease, kIrregularCrease, kCorner };

LoopKind loop_kind(const HalfEdgeMesh& mesh, VertexId v);

/// The connectivity of one level. Half-edges are numbered as in HalfEdgeMesh.
struct LoopLevel {
  LoopLevel() = default;
  /// The mesh must have no gaps among its indices.
  explicit LoopLevel(const HalfEdgeMesh& mesh);

  int faces() const { return count(origins) / 3; }
  int to(int h) const { return origins[next(HalfEdgeId(h))]; }
  Triangle triangle(int f) const {
    return {origins[3 * f], origins[3 * f + 1], origins[3 * f + 2]};
  }

  std::vector<int> origins;
  std::vector<int> twins;  // -1 on a boundary.
  Flags sharp;
  std::vector<LoopKind> kinds;  // For each vertex.
};

/// Anything that the masks can be applied to, `width` items for each vertex: positions, or the
/// weights that some control vertices have in them.
template <class Item>
struct VertexValues {
  int width = 1;
  std::vector<Item> items;

  Item* at(int vertex) { return items.data() + vertex * width; }
  const Item* at(int vertex) const { return items.data() + vertex * width; }
};

/// One step. Old vertices keep their numbers. Face f becomes 4f + k, which starts at its corner k,
/// and 4f + 3 in the middle, which starts on its side 0.
template <class Item>
void subdivide(LoopLevel& level, VertexValues<Item>& values);

/// Where endless subdivision takes each vertex.
template <class Item>
VertexValues<Item> limit_of(const LoopLevel& level, const VertexValues<Item>& values);

/// Drops the faces that the limit surface over the first `wanted` faces does not depend on.
/// Values further out than that become meaningless.
void keep_support_of(LoopLevel& level, int wanted);

/// A quadratic through the six limit points on a face's parent, one level up. It follows the limit
/// surface far more closely than the face does.
struct ParentQuadratic {
  /// For the point with these barycentric coordinates in `face`.
  ParentQuadratic(const LoopLevel& level, int face, const Vec3& at);

  std::array<int, 6> vertices;  // The parent's corners, and the points on its sides.
  std::array<double, 6> weights;
};

}  // namespace alphasolid
