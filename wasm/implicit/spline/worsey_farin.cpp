#include "implicit/spline/worsey_farin.h"

#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// Says how each number n of the net follows from the Hermite data: `value(n, corner,
/// factor)`, `slope(n, corner, direction)` and `edge_slope(n, edge, direction)` each add a term.
template <class Value, class Slope, class EdgeSlope>
void for_net_terms(const CellCorners& p, const Value& value, const Slope& slope,
                   const EdgeSlope& edge_slope) {
  for (int i = 0; i < 4; ++i) {
    for (int k = 0; k < 4; ++k) {
      value(kNetIndex[i][i][k], i, 1);
      slope(kNetIndex[i][i][k], i, vertex_rule(p.col(i), p.col(k)).gradients[0]);
    }
  }
  for (int e = 0; e < 6; ++e) {
    const auto [i, j] = kCellEdges[e];
    for (int k = 0; k < 4; ++k) {
      if (k == i || k == j) continue;
      const OrdinateRule rule = edge_rule(p.col(i), p.col(j), p.col(k));
      for (int end = 0; end < 2; ++end) {
        value(kNetIndex[i][j][k], kCellEdges[e][end], rule.values[end]);
        slope(kNetIndex[i][j][k], kCellEdges[e][end], rule.gradients[end] - rule.bow / 2);
      }
      edge_slope(kNetIndex[i][j][k], e, rule.bow);
    }
  }
}

/// Adds b(x, y, z), given the products of the coordinates of x and y.
void add_blossom(const Eigen::Matrix4d& products, const Vec4& z, Net& weights) {
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
#pragma GCC unroll 4
    for (int j = i; j < 4; ++j) {
      const double pair = i == j ? products(i, i) : products(i, j) + products(j, i);
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) weights[kNetIndex[i][j][k]] += pair * z[k];
    }
  }
}

/// A point or a direction as the sum of its parts along a piece's edge of the cell, at the face's
/// point and at the centre. All are in the cell's barycentric coordinates.
struct Parts {
  Parts(const CellSplit& split, int piece, const Vec4& in_piece)
      : face(in_piece[2] * split.face_points[piece / 3]), centre(in_piece[3] * split.centre) {
    edge[CellSplit::roles(piece)[2]] = in_piece[0];
    edge[CellSplit::roles(piece)[3]] = in_piece[1];
  }

  Vec4 edge = Vec4::Zero();
  Vec4 face;
  Vec4 centre;
};

/// Every ordinate of a piece is the net's blossom at its three arguments, taken in the order
/// corners, face point, centre. This expands (edge + face + centre)^3 with each term in that order.
void add_cube(const Parts& x, const Parts& y, const Parts& z, Net& weights) {
  const Eigen::Matrix4d edges = x.edge * y.edge.transpose();
  add_blossom(edges, z.edge + 3 * (z.face + z.centre), weights);
  add_blossom((3 * x.edge + x.face) * y.face.transpose(), z.face, weights);
  add_blossom((6 * x.edge + 3 * x.face) * y.face.transpose() +
                  (3 * (x.edge + x.face) + x.centre) * y.centre.transpose(),
              z.centre, weights);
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

Net net_of(const Tetrahedra& tetrahedra, const HermiteData& data, int cell) {
  const std::array<int, 4>& vertices = tetrahedra.cells()[cell].vertices;
  const std::array<int, 6>& edges = tetrahedra.edges_of(cell);
  Net net = Net::Zero();
  for_net_terms(
      tetrahedra.corners(cell),
      [&](int n, int i, double factor) { net[n] += factor * data.values[vertices[i]]; },
      [&](int n, int i, const Vec3& d) { net[n] += d.dot(data.gradients[vertices[i]]); },
      [&](int n, int e, const Vec3& d) { net[n] += d.dot(data.edge_gradients[edges[e]]); });
  return net;
}

NetMap net_map(const Tetrahedra& tetrahedra, int cell) {
  std::array<Eigen::Matrix<double, 3, 2>, 6> frames;
  for (int e = 0; e < 6; ++e) frames[e] = across_edge(tetrahedra, tetrahedra.edges_of(cell)[e]);
  NetMap map = NetMap::Zero();
  for_net_terms(
      tetrahedra.corners(cell), [&](int n, int i, double factor) { map(n, 4 * i) = factor; },
      [&](int n, int i, const Vec3& d) { map.block<1, 3>(n, 4 * i + 1) = d; },
      [&](int n, int e, const Vec3& d) {
        map.block<1, 2>(n, 16 + 2 * e) = d.transpose() * frames[e];
      });
  return map;
}

Net value_weights(const CellSplit& split, const Vec4& in_cell) {
  const auto [piece, in_piece] = split.locate(in_cell);
  const Parts point(split, piece, in_piece);
  Net weights = Net::Zero();
  add_cube(point, point, point, weights);
  return weights;
}

Net slope_weights(const CellSplit& split, const Vec4& in_cell, const Vec4& direction) {
  const auto [piece, in_piece] = split.locate(in_cell);
  const Parts point(split, piece, in_piece), along(split, piece, split.to_piece(piece, direction));
  Net weights = Net::Zero();
  add_cube(along, point, point, weights);
  add_cube(point, along, point, weights);
  add_cube(point, point, along, weights);
  return weights;
}

CellSpline worsey_farin_cell(const CellSplit& split, const Net& net) {
  // With the third argument fixed at each corner, then at each face's point and at the centre.
  std::array<Eigen::Matrix4d, 4> at_corner;
  for (int n = 0; n < 64; ++n)
    at_corner[n % 4](n / 16, n / 4 % 4) = net[kNetIndex[n / 16][n / 4 % 4][n % 4]];
  const auto at = [&](const Vec4& z) -> Eigen::Matrix4d {
    return z[0] * at_corner[0] + z[1] * at_corner[1] + z[2] * at_corner[2] + z[3] * at_corner[3];
  };
  const Eigen::Matrix4d at_centre = at(split.centre);

  CellSpline spline{.split = split,
                    .ordinates = Eigen::MatrixXd(ordinate_count(3), CellSplit::kPieces)};
  for (int piece = 0; piece < CellSplit::kPieces; ++piece) {
    const auto [face, far, i, j] = CellSplit::roles(piece);
    const std::array<Vec4, 4> corners = {Vec4::Unit(i), Vec4::Unit(j), split.face_points[face],
                                         split.centre};
    const std::array fixed = {at_corner[i], at_corner[j], at(corners[2]), at_centre};
    for (int n = 0; n < ordinate_count(3); ++n) {
      const auto [x, y, z] = kOrdinateCorners[n];
      spline.ordinates(n, piece) = corners[x].dot(fixed[z] * corners[y]);
    }
  }
  return spline;
}

SplineFunction worsey_farin(Tetrahedra tetrahedra, const HermiteData& data) {
  std::vector<CellSpline> cells(tetrahedra.size());
  parallel_for(tetrahedra.size(), [&](int cell) {
    // The ordinates are convex combinations of the net.
    const Net net = net_of(tetrahedra, data, cell);
    if (net.minCoeff() <= 0 && net.maxCoeff() >= 0)
      cells[cell] = worsey_farin_cell(worsey_farin_split(tetrahedra, cell), net);
  });
  return {std::move(tetrahedra), std::move(cells)};
}

Eigen::Matrix<double, 3, 2> across_edge(const Tetrahedra& tetrahedra, int edge) {
  const auto [from, to] = tetrahedra.edges()[edge];
  const Vec3 along = (tetrahedra.points()[to] - tetrahedra.points()[from]).normalized();
  Eigen::Matrix<double, 3, 2> frame;
  frame << along.unitOrthogonal(), along.cross(along.unitOrthogonal());
  return frame;
}

}  // namespace alphasolid
