#include "geometry/delaunay/plane_delaunay.h"

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <algorithm>

namespace alphasolid {

std::vector<Triangle> delaunay_triangles(std::span<const Vec2> points) {
  using Kernel = CGAL::Epick;
  using Delaunay =
      CGAL::Delaunay_triangulation_2<Kernel,
                                     CGAL::Triangulation_data_structure_2<
                                         CGAL::Triangulation_vertex_base_with_info_2<int, Kernel>>>;
  std::vector<std::pair<Kernel::Point_2, int>> numbered;
  numbered.reserve(points.size());
  for (int i = 0; i < count(points); ++i)
    numbered.emplace_back(Kernel::Point_2(points[i].x(), points[i].y()), i);
  const Delaunay triangulation(numbered.begin(), numbered.end());

  std::vector<Triangle> triangles;
  for (const auto face : triangulation.finite_face_handles()) {
    Triangle corners = {face->vertex(0)->info(), face->vertex(1)->info(), face->vertex(2)->info()};
    std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
    triangles.push_back(corners);
  }
  std::sort(triangles.begin(), triangles.end());
  return triangles;
}

}  // namespace alphasolid
