#include "geometry/delaunay/planar_triangulation.h"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <algorithm>
#include <deque>

namespace alphasolid {
namespace {

struct Number {
  int value = -1;
};

using Kernel = CGAL::Epick;
using Structure = CGAL::Triangulation_data_structure_2<
    CGAL::Triangulation_vertex_base_with_info_2<Number, Kernel>,
    CGAL::Constrained_triangulation_face_base_2<
        Kernel, CGAL::Triangulation_face_base_with_info_2<Number, Kernel>>>;
using Delaunay =
    CGAL::Constrained_Delaunay_triangulation_2<Kernel, Structure, CGAL::Exact_predicates_tag>;

}  // namespace

struct PlanarTriangulation::Cells {
  /// Those behind an odd number of the polygons' sides.
  std::vector<Delaunay::Face_handle> inside() {
    std::vector<Delaunay::Face_handle> found;
    if (delaunay.dimension() < 2) return found;
    for (const auto face : delaunay.all_face_handles()) face->info().value = -1;
    std::deque<std::pair<Delaunay::Face_handle, int>> queue = {{delaunay.infinite_face(), 0}};
    while (!queue.empty()) {
      const auto [face, depth] = queue.front();
      queue.pop_front();
      if (face->info().value >= 0) continue;
      face->info().value = depth;
      if (depth % 2 == 1) found.push_back(face);
      for (int k = 0; k < 3; ++k) {
        if (face->is_constrained(k))
          queue.emplace_back(face->neighbor(k), depth + 1);
        else
          queue.emplace_front(face->neighbor(k), depth);
      }
    }
    return found;
  }

  Delaunay delaunay;
  std::vector<Delaunay::Vertex_handle> handles;  // For each point.
};

PlanarTriangulation::PlanarTriangulation(const std::vector<std::vector<Vec2>>& polygons)
    : cells_(std::make_unique<Cells>()) {
  auto& [delaunay, handles] = *cells_;
  for (const std::vector<Vec2>& polygon : polygons) {
    for (const Vec2& point : polygon) {
      const auto near = handles.empty() ? Delaunay::Face_handle() : handles.back()->face();
      handles.push_back(delaunay.insert({point.x(), point.y()}, near));
      handles.back()->info().value = count(points_);
      points_.push_back(point);
    }
  }
  int first = 0;
  for (const std::vector<Vec2>& polygon : polygons) {
    for (int k = 0; k < count(polygon); ++k) {
      const auto from = handles[first + k], to = handles[first + (k + 1) % count(polygon)];
      if (from != to) delaunay.insert_constraint(from, to);
    }
    first += count(polygon);
  }
  for (const auto vertex : delaunay.finite_vertex_handles()) {
    if (vertex->info().value >= 0) continue;
    vertex->info().value = count(points_);
    handles.push_back(vertex);
    points_.emplace_back(vertex->point().x(), vertex->point().y());
  }
}

PlanarTriangulation::~PlanarTriangulation() = default;

std::vector<Triangle> PlanarTriangulation::triangles() const {
  std::vector<Triangle> all;
  for (const auto face : cells_->inside()) {
    Triangle& triangle = all.emplace_back();
    for (int k = 0; k < 3; ++k) triangle[k] = face->vertex(k)->info().value;
    std::rotate(triangle.begin(), std::min_element(triangle.begin(), triangle.end()),
                triangle.end());
  }
  std::sort(all.begin(), all.end());
  return all;
}

std::vector<PlanarTriangulation::Side> PlanarTriangulation::inner_sides() const {
  const auto is_ear = [](Delaunay::Face_handle face, int k) {
    return face->is_constrained((k + 1) % 3) && face->is_constrained((k + 2) % 3);
  };
  std::vector<Side> sides;
  for (const auto face : cells_->inside()) {
    for (int k = 0; k < 3; ++k) {
      const int from = face->vertex((k + 1) % 3)->info().value,
                to = face->vertex((k + 2) % 3)->info().value;
      if (from > to || face->is_constrained(k)) continue;
      const Delaunay::Face_handle beyond = face->neighbor(k);
      sides.push_back({from, to, is_ear(face, k) || is_ear(beyond, beyond->index(face))});
    }
  }
  return sides;
}

void PlanarTriangulation::halve(int from, int to) {
  auto& [delaunay, handles] = *cells_;
  if (!delaunay.is_edge(handles[from], handles[to])) return;
  const Vec2 middle = (points_[from] + points_[to]) / 2;
  const auto vertex = delaunay.insert({middle.x(), middle.y()}, handles[from]->face());
  if (vertex->info().value >= 0) return;
  vertex->info().value = count(points_);
  handles.push_back(vertex);
  points_.push_back(middle);
}

}  // namespace alphasolid
