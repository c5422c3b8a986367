#include "geometry/delaunay/triangulation.h"

#include <algorithm>
#include <numeric>

#include "geometry/delaunay/delaunay.h"
#include "geometry/numerics/random.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

using Cell = Triangulation::Cell;

constexpr double kJitter = 5e-7;  // In diameters, along each axis.

/// Puts the two lowest vertices first, by an even permutation.
void rotate_to_lowest(Cell& cell) {
  const auto swap = [&](int i, int j) {
    std::swap(cell.vertices[i], cell.vertices[j]);
    std::swap(cell.neighbours[i], cell.neighbours[j]);
  };
  for (int first = 0; first < 2; ++first) {
    const auto lowest = std::min_element(cell.vertices.begin() + first, cell.vertices.end());
    if (lowest == cell.vertices.begin() + first) continue;
    swap(first, static_cast<int>(lowest - cell.vertices.begin()));
    swap(2, 3);
  }
}

/// CGAL's order depends on memory addresses. This one does not, and keeps neighbours close.
std::vector<Cell> in_vertex_order(std::vector<Cell> cells, int vertices) {
  parallel_for(
      count(cells), [&](int c) { rotate_to_lowest(cells[c]); }, 4096);
  std::vector<int> starts(vertices + 1), order(cells.size()), rank(cells.size());
  for (const Cell& cell : cells) ++starts[cell.vertices[0]];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (int c = 0; c < count(cells); ++c) order[--starts[cells[c].vertices[0]]] = c;
  parallel_for(vertices, [&](int v) {
    std::sort(order.begin() + starts[v], order.begin() + starts[v + 1],
              [&](int a, int b) { return cells[a].vertices < cells[b].vertices; });
    for (int c = starts[v]; c < starts[v + 1]; ++c) rank[order[c]] = c;
  });
  std::vector<Cell> sorted(cells.size());
  const auto place = [&](int c) {
    sorted[c] = cells[order[c]];
    for (int& neighbour : sorted[c].neighbours)
      if (neighbour != kNoCell) neighbour = rank[neighbour];
  };
  parallel_for(count(cells), place, 4096);
  return sorted;
}

void list_stars(Triangulation& all) {
  all.star_starts.assign(all.points.size() + 1, 0);
  all.stars.resize(4 * all.cells.size());
  for (const Cell& cell : all.cells)
    for (const int v : cell.vertices) ++all.star_starts[v];
  std::partial_sum(all.star_starts.begin(), all.star_starts.end(), all.star_starts.begin());
  for (int c = count(all.cells) - 1; c >= 0; --c)
    for (const int v : all.cells[c].vertices) all.stars[--all.star_starts[v]] = c;
}

/// The edge from `origin` to `vertex`, and how far along it, times its length, their bisector is.
std::pair<Vec3, double> bisector(const Triangulation& all, int origin, int vertex) {
  const Vec3 edge = all.points[vertex] - all.points[origin];
  return {edge, (edge.squaredNorm() - all.weights[vertex] + all.weights[origin]) / 2};
}

Vec3 centre_of(const Triangulation& all, const Cell& cell) {
  const int origin = cell.vertices[0];
  const auto [u, a] = bisector(all, origin, cell.vertices[1]);
  const auto [v, b] = bisector(all, origin, cell.vertices[2]);
  const auto [w, c] = bisector(all, origin, cell.vertices[3]);
  const double volume = std::max(u.dot(v.cross(w)), 1e-40);  // Rounding can leave a sliver none.
  return all.points[origin] + (a * v.cross(w) + b * w.cross(u) + c * u.cross(v)) / volume;
}

}  // namespace

double Triangulation::cell_alpha(int cell) const {
  const int vertex = cells[cell].vertices[0];
  return (centres[cell] - points[vertex]).squaredNorm() - weights[vertex];
}

// The smallest empty sphere through the face has its centre on the dual Voronoi edge: where that
// edge meets the face's plane, or else at its nearer end.
double Triangulation::face_alpha(int cell, int k) const {
  const auto [a, b, c] = cells[cell].face(k);
  const int other = cells[cell].neighbours[k];
  const Vec3 normal = area_normal(points[a], points[b], points[c]);
  const double height = normal.dot(centres[cell] - points[a]);
  if (height > 0) return cell_alpha(cell);
  if (other != kNoCell && normal.dot(centres[other] - points[a]) < 0) return cell_alpha(other);
  const auto [u, s] = bisector(*this, a, b);
  const auto [v, t] = bisector(*this, a, c);
  return (s * v - t * u).squaredNorm() / normal.squaredNorm() - weights[a];
}

Triangulation triangulate(std::span<const Vec3> samples, std::span<const double> weights,
                          std::span<const Vec3> scaffold) {
  Triangulation all{.points = {samples.begin(), samples.end()},
                    .weights = {weights.begin(), weights.end()},
                    .samples = count(samples)};
  all.points.insert(all.points.end(), scaffold.begin(), scaffold.end());
  all.weights.resize(all.points.size());
  Random random(1);
  for (Vec3& point : all.points) point += kJitter * random.in_cube();

  if (!weights.empty()) weights = all.weights;
  all.cells = in_vertex_order(delaunay_cells(all.points, weights), count(all.points));
  all.centres.resize(all.cells.size());
  parallel_for(
      count(all.cells), [&](int c) { all.centres[c] = centre_of(all, all.cells[c]); }, 4096);
  list_stars(all);
  return all;
}

Mesh boundary(const Triangulation& cells, const Labels& labels) {
  Mesh mesh{.vertices = cells.points};
  for (int c = 0; c < count(labels); ++c)
    for (int k = 0; labels[c] && k < 4; ++k)
      if (!is_inside(labels, cells.cells[c].neighbours[k]))
        mesh.triangles.push_back(cells.cells[c].face(k));
  return mesh;
}

}  // namespace alphasolid
