#pragma once

#include <vector>

#include "apatch/hull.h"

namespace alphasolid {

/// A point of the surface, and the point of a base face's plane that lifts to it.
struct TileNode {
  Vec3 position;
  Vec3 normal;
  Vec3 weights;
};

/// The surface over one base face, as triangles.
struct Tile {
  std::array<int, 3> segments;  // Along each side.
  std::vector<TileNode> nodes;  // Round the sides from corner 0, and then inside.
  std::vector<Triangle> triangles;
  Box box;  // Empty in a gap among the faces.
  /// Whether the surface folds, leaves the hull, or fails to meet its neighbour at a crease.
  bool faulty = false;
};

/// Lays a grid on each base face, as fine as its curvature needs, and lifts it to the surface.
/// Neighbours have the same points on their border. The tiles stay within a small share of
/// `tolerance` of the patches.
class Tiling {
 public:
  explicit Tiling(double tolerance) : tolerance_(tolerance) {}

  /// Lays the tiles again that depend on a face slot whose cells have `changed`. Returns
  /// those that have moved.
  Flags update(const HalfEdgeMesh& mesh, const SimplicialHull& hull, const Flags& changed);

  /// For each face slot.
  const std::vector<Tile>& tiles() const { return tiles_; }

 private:
  class Pass;

  struct Side {
    TileNode corner;
    int wanted_segments;          // For its own curvature.
    std::vector<TileNode> nodes;  // From its corner on, one for each segment.
    bool broken;
  };
  struct Inside {
    int segments;
    bool broken;
  };

  double tolerance_;
  std::vector<Side> sides_;  // For each half-edge.
  std::vector<Inside> insides_;
  std::vector<Tile> tiles_;
};

}  // namespace alphasolid
