#include "implicit/tetrahedra.h"

#include <algorithm>

#include "geometry/parallel.h"

namespace alphasolid {
namespace {

Edge edge_of(const Tetrahedra::Cell& cell, int k) {
  const auto [low, high] =
      std::minmax(cell.vertices[kCellEdges[k][0]], cell.vertices[kCellEdges[k][1]]);
  return {low, high};
}

}  // namespace

Tetrahedra::Tetrahedra(std::vector<Vec3> points, std::vector<Cell> cells)
    : points_(std::move(points)), cells_(std::move(cells)), gradients_(cells_.size()) {
  for (int cell = 0; cell < size(); ++cell) {
    const CellCorners at = corners(cell);
    const Mat3 inverse = Mat3(at.rightCols<3>().colwise() - at.col(0)).inverse();
    gradients_[cell] << -inverse.colwise().sum(), inverse;
  }
}

CellCorners Tetrahedra::corners(int cell) const {
  CellCorners at;
  for (int k = 0; k < 4; ++k) at.col(k) = points_[cells_[cell].vertices[k]];
  return at;
}

double Tetrahedra::span(int cell) const {
  const CellCorners at = corners(cell);
  double squares = 0;
  for (const auto& [i, j] : kCellEdges) squares += (at.col(i) - at.col(j)).squaredNorm();
  return std::sqrt(squares / kCellEdges.size());
}

Vec4 Tetrahedra::incentre(int cell) const {
  const Vec4 areas = gradients_[cell].rowwise().norm();  // Up to a factor.
  return areas / areas.sum();
}

CellPoint Tetrahedra::locate(const Vec3& point, int start) const {
  constexpr double kOnFace = -1e-12;
  CellPoint at{start, weights(start, point)};
  // A walk in a Delaunay triangulation never comes back to a cell.
  for (int step = 0, face = 0; step < size() && at.weights.minCoeff(&face) < kOnFace; ++step) {
    const int next = cells_[at.cell].neighbours[face];
    if (next == kNoCell) break;
    at = {next, weights(next, point)};
  }
  return at;
}

std::vector<CellPoint> Tetrahedra::locate_all(std::span<const Vec3> points) const {
  constexpr int kGrain = 2048;
  std::vector<CellPoint> places(points.size());
  parallel_ranges(count(points), kGrain, [&](int begin, int end) {
    for (int i = begin; i < end; ++i)
      places[i] = locate(points[i], i > begin ? places[i - 1].cell : 0);
  });
  return places;
}

std::vector<Edge> Tetrahedra::edges() const {
  std::vector<Edge> all;
  for (const Cell& cell : cells_)
    for (int k = 0; k < 6; ++k) all.push_back(edge_of(cell, k));
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

std::array<int, 6> Tetrahedra::edges_of(int cell, const std::vector<Edge>& edges) const {
  std::array<int, 6> indices{};
  for (int k = 0; k < 6; ++k)
    indices[k] = static_cast<int>(
        std::lower_bound(edges.begin(), edges.end(), edge_of(cells_[cell], k)) - edges.begin());
  return indices;
}

}  // namespace alphasolid
