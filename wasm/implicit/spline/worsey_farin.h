#pragma once

#include <vector>

#include "implicit/spline/cell_spline.h"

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

/// The spline in one cell: its blossom b(i, j, k) at three corners, as the edge from i to j has it.
/// A single cubic is symmetric in all three, which leaves 20 of these 28 numbers.
constexpr int kNetSize = 28;
using Net = Eigen::Matrix<double, kNetSize, 1>;

/// For three corners: their place in a Net.
inline constexpr auto kNetIndex = [] {
  std::array<std::array<std::array<int, 4>, 4>, 4> index{};
  for (int i = 0; i < 4; ++i)
    for (int k = 0; k < 4; ++k) index[i][i][k] = index[i][k][i] = index[k][i][i] = 4 * i + k;
  int next = 16;
  for (const auto& [i, j] : kCellEdges)
    for (int k = 0; k < 4; ++k)
      if (k != i && k != j) index[i][j][k] = index[j][i][k] = next++;
  return index;
}();

Net net_of(const Tetrahedra& tetrahedra, const HermiteData& data, int cell);

/// What each number of a Net counts for in the value at a point of the cell.
Net value_weights(const CellSplit& split, const Vec4& in_cell);
/// The same for the derivative there, along a direction in the cell's barycentric coordinates.
Net slope_weights(const CellSplit& split, const Vec4& in_cell, const Vec4& direction);

/// The ordinates of all twelve pieces.
CellSpline worsey_farin_cell(const CellSplit& split, const Net& net);
SplineFunction worsey_farin(Tetrahedra tetrahedra, const HermiteData& data);

/// Two unit vectors across an edge, as columns.
Eigen::Matrix<double, 3, 2> across_edge(const Tetrahedra& tetrahedra, int edge);

/// To a cell's Net from its unknowns, of which there are as many: each corner's value and gradient,
/// and then each edge's gradient in the frame of `across_edge`.
using NetMap = Eigen::Matrix<double, kNetSize, kNetSize, Eigen::RowMajor>;
NetMap net_map(const Tetrahedra& tetrahedra, int cell);

}  // namespace alphasolid
