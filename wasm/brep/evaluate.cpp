#include "brep/evaluate.h"

#include "geometry/parallel.h"

namespace alphasolid::brep {

Path path_of(const Brep& brep, const Edge& edge) {
  if (const auto* spline = std::get_if<SplineCurve>(&edge.curve)) return Curve(*spline);
  if (const auto* conic = std::get_if<Conic>(&edge.curve))
    return [arc = *conic](double t) { return arc.at(arc.from + t * arc.sweep); };
  return [from = brep.vertices[edge.vertices[0]], to = brep.vertices[edge.vertices[1]]](
             double t) -> Vec3 { return from + t * (to - from); };
}

std::vector<double> polyline_places(const Path& path, double accuracy) {
  constexpr double kLongest = 0.05;  // In diameters. Longer sides make needles of triangles.
  constexpr double kShortestStep = 1.0 / 4096;
  /// Of its length: how far the path may be from a side, so that a small circle is still round.
  constexpr double kMostBulge = 0.03;
  std::vector<double> places = {0}, goals = {1};
  while (!goals.empty()) {
    const double from = places.back(), to = goals.back();
    const Vec3 start = path(from), chord = path(to) - start;
    const auto strays = [&](double share) {
      const Vec3 arm = path(from + share * (to - from)) - start;
      return (arm - arm.dot(chord) / std::max(chord.squaredNorm(), 1e-30) * chord).norm() >
             std::min(accuracy, kMostBulge * chord.norm());
    };
    if (to - from > kShortestStep &&
        (chord.norm() > kLongest || strays(0.25) || strays(0.5) || strays(0.75))) {
      goals.push_back((from + to) / 2);
    } else {
      places.push_back(to);
      goals.pop_back();
    }
  }
  return places;
}

std::vector<std::vector<Vec3>> edge_polylines(const Brep& brep, double accuracy) {
  std::vector<std::vector<Vec3>> polylines(brep.edges.size());
  const auto trace = [&](int e) {
    const Edge& edge = brep.edges[e];
    const Path path = path_of(brep, edge);
    std::vector<double> places = polyline_places(path, accuracy);
    // Two curves between the same vertices must not become one side.
    if (places.size() == 2 && !std::holds_alternative<Line>(edge.curve)) places = {0, 0.5, 1};
    for (const double t : places) polylines[e].push_back(path(t));
    polylines[e].front() = brep.vertices[edge.vertices[0]];
    polylines[e].back() = brep.vertices[edge.vertices[1]];
  };
  parallel_for(count(polylines), trace, 8);
  return polylines;
}

FaceSurface::FaceSurface(const Face& face)
    : primitive_(std::get_if<Primitive>(&face.surface)),
      spline_(std::get_if<SplineSurface>(&face.surface)) {
  if (spline_ != nullptr) knots_ = {Knots(spline_->knots[0]), Knots(spline_->knots[1])};
}

Vec2 FaceSurface::parameters(const Vec3& point) const {
  if (primitive_ != nullptr) return primitive_->parameters(point);
  return spline_->to_parameters * point.homogeneous();
}

SurfacePoint FaceSurface::at(const Vec2& parameters) const {
  if (primitive_ != nullptr) {
    const Vec3 position = primitive_->at(parameters);
    return {position, primitive_->offset(position).normal};
  }
  const Basis u = knots_[0].at(parameters.x()), v = knots_[1].at(parameters.y());
  Vec3 position = Vec3::Zero(), along_u = Vec3::Zero(), along_v = Vec3::Zero();
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 4; ++j) {
      const Vec3& control = spline_->controls[u.span + i][v.span + j];
      position += u.values[i] * v.values[j] * control;
      along_u += u.slopes[i] * v.values[j] * control;
      along_v += u.values[i] * v.slopes[j] * control;
    }
  }
  return {position, along_u.cross(along_v).normalized()};
}

Offset FaceSurface::offset(const Vec3& point) const {
  if (primitive_ != nullptr) return primitive_->offset(point);
  const auto [position, normal] = at(parameters(point));
  return {normal.dot(point - position), normal};
}

void find_vertex_feet(const Brep& brep, Face& face) {
  const FaceSurface surface(face);
  if (surface.primitive() != nullptr) return;
  for (const Loop& loop : face.loops) {
    for (const EdgeUse& use : loop) {
      for (const int v : brep.edges[use.edge].vertices) {
        const auto [distance, normal] = surface.offset(brep.vertices[v]);
        face.feet[v] = brep.vertices[v] - distance * normal;
      }
    }
  }
}

}  // namespace alphasolid::brep
