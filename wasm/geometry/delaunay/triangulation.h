#pragma once

#include <array>
#include <span>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// Beyond the convex hull.
constexpr int kNoCell = -1;

/// A Delaunay or regular triangulation as flat arrays, in an order that depends only on its points.
struct Triangulation {
  struct Cell {
    std::array<int, 4> vertices;    // Positively oriented.
    std::array<int, 4> neighbours;  // Number k lies across the face opposite vertex k.

    int index_of(int vertex) const {
      return (vertices[1] == vertex) + 2 * (vertices[2] == vertex) + 3 * (vertices[3] == vertex);
    }
    /// The face opposite vertex k, facing out of the cell.
    Triangle face(int k) const {
      constexpr std::array<Triangle, 4> kFaces = {{{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};
      return {vertices[kFaces[k][0]], vertices[kFaces[k][1]], vertices[kFaces[k][2]]};
    }
  };

  std::vector<Vec3> points;  // The samples, then the scaffold.
  std::vector<double> weights;
  int samples = 0;
  std::vector<Cell> cells;
  std::vector<Vec3> centres;  // Of each cell's circumsphere, or orthosphere: its Voronoi vertex.

  bool is_scaffold(int vertex) const { return vertex >= samples; }

  /// The cells around a vertex. There are none if other points' weights hide it.
  std::span<const int> star(int vertex) const {
    return {stars.data() + star_starts[vertex], stars.data() + star_starts[vertex + 1]};
  }

  /// The alpha, a squared radius, from which the alpha shape holds this cell.
  double cell_alpha(int cell) const;
  /// The same for its face opposite vertex k.
  double face_alpha(int cell, int k) const;

  std::vector<int> star_starts;
  std::vector<int> stars;
};

/// Triangulates the samples together with `scaffold` points that are not on the surface.
/// Each point is first moved by up to a millionth of the diameter, the same way every time: that
/// keeps grids and spheres out of slow exact arithmetic, and gives a flat scan some depth.
Triangulation triangulate(std::span<const Vec3> samples, std::span<const double> weights = {},
                          std::span<const Vec3> scaffold = {});

/// For each cell, whether it is inside the solid.
using Labels = Flags;

inline bool is_inside(const Labels& labels, int cell) { return cell != kNoCell && labels[cell]; }

/// The faces between inside and outside, facing out. Its vertices are all of the points.
Mesh boundary(const Triangulation& cells, const Labels& labels);

}  // namespace alphasolid
