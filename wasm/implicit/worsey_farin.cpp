#include "implicit/worsey_farin.h"

#include "geometry/bernstein.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

template <class Value>
using Blossom = std::array<Value, 64>;

/// `Value` is a number, or a row of each unknown's part in that number. `slope(i, d)` is the
/// derivative at corner i in the direction d, and `edge_slope(e, d)` that at the middle of edge e.
template <class Value, class ValueAt, class Slope, class EdgeSlope>
Blossom<Value> edge_blossom(const CellCorners& p, const ValueAt& value, const Slope& slope,
                            const EdgeSlope& edge_slope) {
  Blossom<Value> all;
  const auto b = [&](int i, int j, int k) -> Value& { return all[16 * i + 4 * j + k]; };
  for (int i = 0; i < 4; ++i)
    for (int k = 0; k < 4; ++k)
      b(i, i, k) = value(i) + slope(i, vertex_rule(p.col(i), p.col(k)).gradients[0]);
  for (int e = 0; e < 6; ++e) {
    const auto [i, j] = kCellEdges[e];
    for (int k = 0; k < 4; ++k) {
      const auto [values, gradients, bow] = edge_rule(p.col(i), p.col(j), p.col(k));
      b(j, i, k) = b(i, j, k) = values[0] * value(i) + values[1] * value(j) + edge_slope(e, bow) +
                                slope(i, gradients[0] - bow / 2) + slope(j, gradients[1] - bow / 2);
    }
  }
  return all;
}

/// Every ordinate is the edges' blossom at its three arguments, taken in the order corners, face
/// point, centre. Those that are not corners expand into their barycentric combinations.
template <class Value>
Value ordinate(const Blossom<Value>& blossom, const CellSplit& split, int piece,
               const Exponents& exponents) {
  const auto [face, far, first, second] = CellSplit::roles(piece);
  const std::array<Vec4, 4> corners = {Vec4::Unit(first), Vec4::Unit(second),
                                       split.face_points[face], split.centre};
  std::array<const Vec4*, 3> arguments{};
  for (int corner = 0, taken = 0; corner < 4; ++corner)
    for (int k = 0; k < exponents[corner]; ++k) arguments[taken++] = &corners[corner];

  Value sum = 0 * blossom[0];
  for (int i = 0; i < 4; ++i)
    for (int j = 0; j < 4; ++j)
      if (const double weight = (*arguments[0])[i] * (*arguments[1])[j]; weight != 0)
        for (int k = 0; k < 4; ++k)
          sum += weight * (*arguments[2])[k] * blossom[16 * i + 4 * j + k];
  return sum;
}

Blossom<double> blossom_of(const Tetrahedra& tetrahedra, const std::vector<Edge>& edges,
                           const HermiteData& data, int cell) {
  const std::array<int, 4>& vertices = tetrahedra.cells()[cell].vertices;
  const std::array<int, 6> own_edges = tetrahedra.edges_of(cell, edges);
  return edge_blossom<double>(
      tetrahedra.corners(cell), [&](int i) { return data.values[vertices[i]]; },
      [&](int i, const Vec3& d) { return data.gradients[vertices[i]].dot(d); },
      [&](int e, const Vec3& d) { return data.edge_gradients[own_edges[e]].dot(d); });
}

CellSpline spline_of(const Blossom<double>& blossom, const CellSplit& split) {
  CellSpline spline{.split = split,
                    .ordinates = Eigen::MatrixXd(ordinate_count(3), CellSplit::kPieces)};
  for (int piece = 0; piece < CellSplit::kPieces; ++piece)
    for (int k = 0; k < ordinate_count(3); ++k)
      spline.ordinates(k, piece) = ordinate(blossom, split, piece, exponents_of(3)[k]);
  return spline;
}

}  // namespace

CellSplit worsey_farin_split(const Tetrahedra& tetrahedra, int cell) {
  CellSplit split{.centre = tetrahedra.incentre(cell)};
  for (int face = 0; face < 4; ++face) {
    Vec4& point = split.face_points[face] = Vec4::Constant(1.0 / 3);
    if (const int other = tetrahedra.cells()[cell].neighbours[face]; other != kNoCell) {
      const Vec4 beyond =
          tetrahedra.weights(cell, tetrahedra.corners(other) * tetrahedra.incentre(other));
      point = (split.centre[face] * beyond - beyond[face] * split.centre) /
              (split.centre[face] - beyond[face]);
    }
    point[face] = 0;
  }
  return split;
}

CellSpline worsey_farin_cell(const Tetrahedra& tetrahedra, const std::vector<Edge>& edges,
                             const HermiteData& data, int cell) {
  return spline_of(blossom_of(tetrahedra, edges, data, cell), worsey_farin_split(tetrahedra, cell));
}

SplineFunction worsey_farin(Tetrahedra tetrahedra, const HermiteData& data) {
  const std::vector<Edge> edges = tetrahedra.edges();
  std::vector<CellSpline> cells(tetrahedra.size());
  parallel_for(tetrahedra.size(), [&](int cell) {
    // The ordinates are convex combinations of the blossom's values.
    const Blossom<double> blossom = blossom_of(tetrahedra, edges, data, cell);
    const auto [least, most] = std::minmax_element(blossom.begin(), blossom.end());
    if (*least <= 0 && *most >= 0)
      cells[cell] = spline_of(blossom, worsey_farin_split(tetrahedra, cell));
  });
  return {std::move(tetrahedra), std::move(cells)};
}

Eigen::Matrix<double, 3, 2> across_edge(const Vec3& lower, const Vec3& higher) {
  const Vec3 along = (higher - lower).normalized();
  Eigen::Matrix<double, 3, 2> frame;
  frame << along.unitOrthogonal(), along.cross(along.unitOrthogonal());
  return frame;
}

CellBasis::CellBasis(const Tetrahedra& tetrahedra, int cell) {
  const std::array<int, 4>& vertices = tetrahedra.cells()[cell].vertices;
  std::array<Eigen::Matrix<double, 3, 2>, 6> frames;
  for (int e = 0; e < 6; ++e) {
    const auto [lower, higher] =
        std::minmax(vertices[kCellEdges[e][0]], vertices[kCellEdges[e][1]]);
    frames[e] = across_edge(tetrahedra.points()[lower], tetrahedra.points()[higher]);
  }
  blossom_ = edge_blossom<Row>(
      tetrahedra.corners(cell), [](int i) -> Row { return Row::Unit(4 * i); },
      [](int i, const Vec3& d) {
        Row row = Row::Zero();
        row.segment<3>(4 * i + 1) = d;
        return row;
      },
      [&](int e, const Vec3& d) {
        Row row = Row::Zero();
        row.segment<2>(16 + 2 * e) = d.transpose() * frames[e];
        return row;
      });
}

CellBasis::PieceMap CellBasis::piece(const CellSplit& split, int piece) const {
  PieceMap cubic;
  for (int k = 0; k < cubic.rows(); ++k)
    cubic.row(k) = ordinate(blossom_, split, piece, exponents_of(3)[k]);
  return cubic;
}

CellBasis::PieceMap CellBasis::mean_cubic() const {
  PieceMap cubic;
  for (int i = 0; i < 4; ++i) {
    for (int j = i; j < 4; ++j) {
      for (int k = j; k < 4; ++k) {
        Exponents exponents{};
        for (const int corner : {i, j, k}) ++exponents[corner];
        cubic.row(ordinate_index(exponents)) =
            (blossom(i, j, k) + blossom(j, k, i) + blossom(k, i, j)) / 3;
      }
    }
  }
  return cubic;
}

}  // namespace alphasolid
