#include "geometry/delaunay/delaunay.h"

#include <CGAL/Delaunay_triangulation_3.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Regular_triangulation_3.h>
#include <CGAL/Triangulation_cell_base_with_info_3.h>
#include <CGAL/Triangulation_vertex_base_with_info_3.h>

namespace alphasolid {
namespace {

using Kernel = CGAL::Epick;

template <class VertexBase, class CellBase>
using Numbered = CGAL::Triangulation_data_structure_3<
    CGAL::Triangulation_vertex_base_with_info_3<int, Kernel, VertexBase>,
    CGAL::Triangulation_cell_base_with_info_3<int, Kernel, CellBase>>;

using Delaunay =
    CGAL::Delaunay_triangulation_3<Kernel,
                                   Numbered<CGAL::Triangulation_vertex_base_3<Kernel>,
                                            CGAL::Delaunay_triangulation_cell_base_3<Kernel>>>;
using Regular = CGAL::Regular_triangulation_3<
    Kernel,
    Numbered<CGAL::Regular_triangulation_vertex_base_3<Kernel>,
             CGAL::Regular_triangulation_cell_base_3<
                 Kernel, CGAL::Triangulation_cell_base_3<Kernel>, CGAL::Discard_hidden_points>>>;

template <class Kind, class MakePoint>
std::vector<Triangulation::Cell> cells_of(int points, const MakePoint& make_point) {
  std::vector<std::pair<typename Kind::Point, int>> numbered;
  numbered.reserve(points);
  for (int i = 0; i < points; ++i) numbered.emplace_back(make_point(i), i);
  const Kind triangulation(numbered.begin(), numbered.end());

  int finite = 0;
  for (const auto cell : triangulation.all_cell_handles())
    cell->info() = triangulation.is_infinite(cell) ? kNoCell : finite++;
  std::vector<Triangulation::Cell> cells(finite);
  for (const auto cell : triangulation.all_cell_handles()) {
    if (cell->info() == kNoCell) continue;
    for (int k = 0; k < 4; ++k) {
      cells[cell->info()].vertices[k] = cell->vertex(k)->info();
      cells[cell->info()].neighbours[k] = cell->neighbor(k)->info();
    }
  }
  return cells;
}

}  // namespace

std::vector<Triangulation::Cell> delaunay_cells(std::span<const Vec3> points,
                                                std::span<const double> weights) {
  const auto bare = [&](int i) {
    return Kernel::Point_3(points[i].x(), points[i].y(), points[i].z());
  };
  if (weights.empty()) return cells_of<Delaunay>(count(points), bare);
  return cells_of<Regular>(count(points),
                           [&](int i) { return Kernel::Weighted_point_3(bare(i), weights[i]); });
}

}  // namespace alphasolid
