#include "apatch/tessellate.h"

namespace alphasolid {
namespace {

class Joiner {
 public:
  explicit Joiner(const HalfEdgeMesh& mesh)
      : mesh_(mesh), corners_(mesh.vertex_slots(), -1), side_starts_(3 * mesh.face_slots(), -1) {}

  void add(FaceId face, const Tile& tile) {
    numbers_.clear();
    for (int k = 0; k < 3; ++k) number_side(side_of(face, k), tile);
    add_sharp_edges(face, tile);
    while (numbers_.size() < tile.nodes.size()) numbers_.push_back(add_next_node(tile));

    const auto single = [&](const Triangle& triangle, Vec3 TileNode::*part) {
      const auto at = [&](int k) -> Vec3f { return (tile.nodes[triangle[k]].*part).cast<float>(); };
      return std::array{at(0), at(1), at(2)};
    };
    for (const Triangle& triangle : tile.triangles) {
      joined_.fine.mesh.triangles.push_back(
          {numbers_[triangle[0]], numbers_[triangle[1]], numbers_[triangle[2]]});
      joined_.fine.normals.push_back(single(triangle, &TileNode::normal));
      joined_.weights.push_back(single(triangle, &TileNode::weights));
      joined_.faces.push_back(face);
    }
  }

  PatchMesh finish() && { return std::move(joined_); }

 private:
  int add_next_node(const Tile& tile) {
    joined_.fine.mesh.vertices.push_back(tile.nodes[numbers_.size()].position);
    return count(joined_.fine.mesh.vertices) - 1;
  }

  void number_side(HalfEdgeId h, const Tile& tile) {
    int& corner = corners_[mesh_.from(h)];
    if (corner < 0) corner = add_next_node(tile);
    numbers_.push_back(corner);
    const int twin_start = mesh_.on_boundary(h) ? -1 : side_starts_[mesh_.twin(h)];
    if (twin_start < 0) side_starts_[h] = count(joined_.fine.mesh.vertices);
    for (int i = tile.segments[h % 3] - 2; i >= 0; --i)
      numbers_.push_back(twin_start < 0 ? add_next_node(tile) : twin_start + i);
  }

  void add_sharp_edges(FaceId face, const Tile& tile) {
    for (int k = 0, node = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(face, k);
      for (int i = 0; i < tile.segments[k]; ++i, ++node)
        if (mesh_.sharp(h) && side_starts_[h] >= 0)
          joined_.fine.sharp_edges.push_back(
              {numbers_[node], numbers_[(node + 1) % count(numbers_)]});
    }
  }

  const HalfEdgeMesh& mesh_;
  PatchMesh joined_;
  std::vector<int> corners_;      // The number of each base vertex.
  std::vector<int> side_starts_;  // For the half-edge that came first: that of its second node.
  std::vector<int> numbers_;      // Of the nodes of the tile in hand.
};

}  // namespace

PatchMesh join_tiles(const HalfEdgeMesh& mesh, const Tiling& tiling, const Flags& chosen) {
  Joiner joiner(mesh);
  for (const FaceId f : mesh.faces())
    if (chosen[f]) joiner.add(f, tiling.tiles()[f]);
  return std::move(joiner).finish();
}

PatchMesh tessellate(const HalfEdgeMesh& mesh, const SimplicialHull& hull, double tolerance) {
  const Flags all(mesh.face_slots(), true);
  Tiling tiling(tolerance);
  tiling.update(mesh, hull, all);
  return join_tiles(mesh, tiling, all);
}

}  // namespace alphasolid
