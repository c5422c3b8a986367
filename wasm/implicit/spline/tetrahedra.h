#pragma once

#include <span>
#include <vector>

#include "geometry/delaunay/triangulation.h"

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
  const std::vector<Edge>& edges() const { return edges_; }
  /// In the order of kCellEdges, as indices in `edges`.
  const std::array<int, 6>& edges_of(int cell) const { return cell_edges_[cell]; }

 private:
  void number_edges();

  std::vector<Vec3> points_;
  std::vector<Cell> cells_;
  std::vector<Gradients> gradients_;
  std::vector<Edge> edges_;
  std::vector<std::array<int, 6>> cell_edges_;
};

/// The sites in each cell.
class SiteBins {
 public:
  SiteBins(const Tetrahedra& tetrahedra, std::span<const Vec3> sites);

  std::span<const int> in(int cell) const {
    return std::span(sites_).subspan(starts_[cell], starts_[cell + 1] - starts_[cell]);
  }
  const CellPoint& place(int site) const { return places_[site]; }

 private:
  std::vector<CellPoint> places_;
  std::vector<int> starts_;
  std::vector<int> sites_;
};

}  // namespace alphasolid
