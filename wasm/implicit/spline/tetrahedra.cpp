#include "implicit/spline/tetrahedra.h"

#include <algorithm>
#include <numeric>

#include "geometry/half_edge/half_edge_mesh.h"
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
  number_edges();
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

void Tetrahedra::number_edges() {
  // For each vertex, the higher ends of its edges.
  std::vector<SmallVector<int>> ends(points_.size());
  for (const Cell& cell : cells_) {
    for (int k = 0; k < 6; ++k) {
      const auto [low, high] = edge_of(cell, k);
      if (std::find(ends[low].begin(), ends[low].end(), high) == ends[low].end())
        ends[low].push_back(high);
    }
  }
  std::vector<int> firsts;
  for (int low = 0; low < count(ends); ++low) {
    firsts.push_back(count(edges_));
    std::sort(ends[low].begin(), ends[low].end());
    for (const int high : ends[low]) edges_.push_back({low, high});
  }
  for (const Cell& cell : cells_) {
    std::array<int, 6>& numbers = cell_edges_.emplace_back();
    for (int k = 0; k < 6; ++k) {
      const auto [low, high] = edge_of(cell, k);
      for (numbers[k] = firsts[low]; edges_[numbers[k]][1] != high;) ++numbers[k];
    }
  }
}

SiteBins::SiteBins(const Tetrahedra& tetrahedra, std::span<const Vec3> sites)
    : places_(tetrahedra.locate_all(sites)),
      starts_(tetrahedra.size() + 1),
      sites_(places_.size()) {
  for (const CellPoint& place : places_) ++starts_[place.cell];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (int site = count(places_) - 1; site >= 0; --site)
    sites_[--starts_[places_[site].cell]] = site;
}

}  // namespace alphasolid
