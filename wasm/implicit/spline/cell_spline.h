#pragma once

#include <array>
#include <vector>

#include "geometry/numerics/bernstein.h"
#include "implicit/spline/tetrahedra.h"
#include "surface/surface.h"

namespace alphasolid {

/// A cell cut into pieces, each between its centre, the point on one face, and one of that face's
/// sides. All in the cell's barycentric coordinates. Where a face's point is one of its corners,
/// the face has one piece in place of three.
struct CellSplit {
  static constexpr int kPieces = 12;

  Vec4 centre;
  std::array<Vec4, 4> face_points;  // Number k is on the face opposite corner k.

  /// Four pieces, round the centroid.
  static CellSplit in_four();

  /// The corners of the cell that a piece lies opposite, then the two that it has.
  static std::array<int, 4> roles(int piece);
  bool has(int piece) const { return face_points[roles(piece)[0]][roles(piece)[1]] > 0; }

  /// A piece's coordinates belong to its two corners of the cell, its face's point and the centre.
  struct Place {
    int piece;
    Vec4 weights;
  };
  Place locate(const Vec4& in_cell) const;

  /// From the cell's barycentric coordinates to a piece's. It is linear, so it takes gradients too.
  template <class Matrix>
  Matrix to_piece(int piece, const Matrix& in_cell) const {
    const auto [face, far, i, j] = roles(piece);
    Matrix in_piece;
    in_piece.row(3) = in_cell.row(face) / centre[face];
    const Matrix on_face = in_cell - centre * in_piece.row(3);
    in_piece.row(2) = on_face.row(far) / face_points[face][far];
    in_piece.row(0) = on_face.row(i) - face_points[face][i] * in_piece.row(2);
    in_piece.row(1) = on_face.row(j) - face_points[face][j] * in_piece.row(2);
    return in_piece;
  }
};

/// A piecewise polynomial in one cell.
struct CellSpline {
  int degree = 3;
  CellSplit split;
  Eigen::MatrixXd ordinates;  // A column for each piece. Empty where the function has no zero.

  bool may_vanish() const { return ordinates.size() > 0; }
  double value(const Vec4& in_cell) const;
  Vec3 gradient(const Vec4& in_cell, const Gradients& of_cell) const;
};

/// A function whose zero set is a surface, and which is positive outside it.
struct SplineFunction {
  Tetrahedra tetrahedra;
  std::vector<CellSpline> cells;

  /// Only in a cell where the function may vanish.
  double value(const CellPoint& at) const { return cells[at.cell].value(at.weights); }
  Vec3 gradient(const CellPoint& at) const {
    return cells[at.cell].gradient(at.weights, tetrahedra.gradients(at.cell));
  }

  /// Follows the gradient from a point near the surface onto it. `cell` is where the search starts,
  /// and is left at the cell in which it ends.
  SurfacePoint project(const Vec3& point, int& cell) const;
};

}  // namespace alphasolid
