#pragma once

#include <vector>

#include "implicit/cell_spline.h"

/// The C1 cubic spline on a 12-way split of each cell (Worsey and Farin 1987).
namespace alphasolid {

/// What determines the spline.
struct HermiteData {
  std::vector<double> values;   // At each vertex.
  std::vector<Vec3> gradients;  // At each vertex.
  /// At the middle of each of Tetrahedra::edges. The part along the edge does not matter.
  std::vector<Vec3> edge_gradients;
};

/// At the incentre, and on each face where the line to the neighbour's incentre crosses it.
CellSplit worsey_farin_split(const Tetrahedra& tetrahedra, int cell);

SplineFunction worsey_farin(Tetrahedra tetrahedra, const HermiteData& data);
/// In one cell, even if the function has no zero there. `edges` are those of `tetrahedra`.
CellSpline worsey_farin_cell(const Tetrahedra& tetrahedra, const std::vector<Edge>& edges,
                             const HermiteData& data, int cell);

/// Two unit vectors across an edge, as columns.
Eigen::Matrix<double, 3, 2> across_edge(const Vec3& lower, const Vec3& higher);

/// The spline in one cell, as a linear function of its unknowns: each corner's value and gradient,
/// and then each edge's gradient in the frame of `across_edge`.
class CellBasis {
 public:
  static constexpr int kUnknowns = 28;
  using Row = Eigen::Matrix<double, 1, kUnknowns>;
  using PieceMap = Eigen::Matrix<double, ordinate_count(3), kUnknowns, Eigen::RowMajor>;

  CellBasis(const Tetrahedra& tetrahedra, int cell);

  /// The blossom b(i, j, k) at three corners, as the edge from i to j has it.
  const Row& blossom(int i, int j, int k) const { return blossom_[16 * i + 4 * j + k]; }
  PieceMap piece(const CellSplit& split, int piece) const;
  /// One cubic for the whole cell, close to all of the pieces.
  PieceMap mean_cubic() const;

 private:
  std::array<Row, 64> blossom_;
};

}  // namespace alphasolid
