#pragma once

#include <span>
#include <vector>

#include "solid/triangulation.h"

namespace alphasolid {

/// A cell's corners, as columns.
using CellCorners = Eigen::Matrix<double, 3, 4>;
/// The gradient of each barycentric coordinate, as rows.
using Gradients = Eigen::Matrix<double, 4, 3>;

/// The corners that each of a cell's edges joins.
constexpr std::array<std::array<int, 2>, 6> kCellEdges = {
    {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};

struct CellPoint {
  int cell = 0;
  Vec4 weights = Vec4::Constant(0.25);
};

/// Tetrahedra that fill a convex region, with what is needed to compute in them.
class Tetrahedra {
 public:
  using Cell = Triangulation::Cell;

  Tetrahedra(std::vector<Vec3> points, std::vector<Cell> cells);

  const std::vector<Vec3>& points() const { return points_; }
  const std::vector<Cell>& cells() const { return cells_; }
  int size() const { return count(cells_); }

  CellCorners corners(int cell) const;
  const Gradients& gradients(int cell) const { return gradients_[cell]; }
  Vec4 weights(int cell, const Vec3& point) const {
    return Vec4::Unit(0) + gradients_[cell] * (point - points_[cells_[cell].vertices[0]]);
  }
  /// The root mean square of its edges' lengths.
  double span(int cell) const;
  /// In barycentric coordinates.
  Vec4 incentre(int cell) const;

  /// Walks there from the cell `start`. Outside the region it ends in a cell on the hull.
  CellPoint locate(const Vec3& point, int start) const;
  /// Quickest when neighbours follow each other.
  std::vector<CellPoint> locate_all(std::span<const Vec3> points) const;

  /// Every edge once, lower vertex first, in rising order.
  std::vector<Edge> edges() const;
  /// In the order of kCellEdges, as indices in `edges`.
  std::array<int, 6> edges_of(int cell, const std::vector<Edge>& edges) const;

 private:
  std::vector<Vec3> points_;
  std::vector<Cell> cells_;
  std::vector<Gradients> gradients_;
};

}  // namespace alphasolid
