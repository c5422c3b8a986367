#include "solid/cells/label.h"

#include <algorithm>

#include "geometry/parallel.h"
#include "solid/cells/minimum_cut.h"
#include "solid/cells/scaffold.h"

namespace alphasolid {
namespace {

constexpr double kUnitsPerVote = 256;
/// In votes, for a face whose smallest empty ball has a radius of one spacing.
constexpr double kFaceCost = 2;
/// In squared spacings. Past it a face is simply not on the surface, and size says no more.
constexpr double kLargestAlpha = 12;
constexpr double kCellVote = 3;  // Against one for the cell's ball.
constexpr int kForbidden = 1 << 28;

double vote_inside(const Triangulation& cells, int cell, int vertex, const Vec3& normal,
                   double spacing) {
  const Vec3 pole = cells.centres[cell] - cells.points[vertex];
  // A ball no larger than the spacing lies in the surface, and on neither side of it.
  const Vec3 to_ball = pole / std::sqrt(pole.squaredNorm() + square(spacing));
  // In a wall thinner than the spacing the ball sticks out, but the cell still lies inside.
  Vec3 to_cell = Vec3::Zero();
  for (const int other : cells.cells[cell].vertices)
    to_cell += (cells.points[other] - cells.points[vertex]).normalized() / 3;
  return -normal.dot(to_ball + kCellVote * to_cell);
}

int face_cost(const Triangulation& cells, const Samples& samples, int cell, int k) {
  double spacing = 0;
  for (const int v : cells.cells[cell].face(k))
    if (!cells.is_scaffold(v)) spacing = std::max(spacing, samples.spacing[v]);
  const double alpha = spacing > 0 ? cells.face_alpha(cell, k) / square(spacing) : 1;
  return 1 + static_cast<int>(kUnitsPerVote * kFaceCost * std::clamp(alpha, 0.0, kLargestAlpha));
}

}  // namespace

Labels label_cells(const Triangulation& cells, const Samples& samples,
                   const std::vector<Vec3>& normals, const std::vector<int>& scaffold_sides) {
  CutCosts costs;
  costs.inward.resize(cells.cells.size());
  costs.faces.resize(cells.cells.size());
  const auto price = [&](int c) {
    const auto& vertices = cells.cells[c].vertices;
    double votes = 0;
    for (const int v : vertices)
      votes += cells.is_scaffold(v) ? scaffold_sides[v - cells.samples]
                                    : vote_inside(cells, c, v, normals[v], samples.spacing[v]);
    const bool far = std::any_of(vertices.begin(), vertices.end(), [&](int v) {
      return cells.is_scaffold(v) && v < cells.samples + kFarCorners;
    });
    costs.inward[c] = far ? -kForbidden : static_cast<int>(kUnitsPerVote * votes);
    for (int k = 0; k < 4; ++k) costs.faces[c][k] = face_cost(cells, samples, c, k);
  };
  parallel_for(count(cells.cells), price, 2048);
  return minimum_cut(cells, std::move(costs));
}

}  // namespace alphasolid
