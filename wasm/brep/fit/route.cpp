#include "brep/fit/route.h"

#include <algorithm>

namespace alphasolid::brep {
namespace {

// In tolerances.
constexpr double kCreaseAccuracy = 0.15, kRimAccuracy = 0.05;
constexpr double kStraightness = 0.1;
constexpr double kOffPlane = 0.2;   // For a smooth edge of a plane.
constexpr double kRouteStep = 1.2;  // Between a route's points.

/// Of its length: how far a smooth route may be from its border.
constexpr double kStray = 0.2;
/// Between a normal on a smooth route and the axis of either chart.
constexpr double kSteepestOnRoute = radians(66);
constexpr int kLeastSteps = 6;

int steps_along(const Polyline& line, double tolerance) {
  return kLeastSteps + std::min(static_cast<int>(line.length() / (kRouteStep * tolerance)),
                                2 * count(line.points()));
}

bool is_straight(const Polyline& line, double tolerance) {
  constexpr double kSlender = 0.005;  // Of the length: a short arc is near its chord too.
  const Vec3 from = line(0), chord = line(1) - from;
  const double reach = std::min(kStraightness * tolerance, kSlender * chord.norm());
  return std::all_of(line.points().begin(), line.points().end(), [&](const Vec3& point) {
    return (point - from).cross(chord).norm() <= reach * chord.norm();
  });
}

Route sharp_route(const Atlas& atlas, const Border& border, double tolerance, int detail) {
  constexpr int kFinestDetail = 6;
  const Polyline line = polyline_of(atlas.dense().mesh, border);
  const bool is_rim = border.charts[1] < 0;
  const bool between_planes =
      !is_rim && atlas[border.charts[0]].plane && atlas[border.charts[1]].plane;
  const bool straight = between_planes || (detail == 0 && is_straight(line, tolerance));
  const int steps = steps_along(line, tolerance) + (detail > 0 ? 2 * count(border.path) : 0);
  const double accuracy = (is_rim ? kRimAccuracy : kCreaseAccuracy) * tolerance / (1 << detail);
  const Curve plan = straight ? Curve(line(0), line(1))
                              : Curve::following(std::cref(line), Knots(1 + steps / 16), accuracy);
  return {.plan = plan,
          .points = points_along(std::cref(plan), steps),
          .straight = straight,
          .detail = detail,
          .finest = between_planes || detail >= kFinestDetail};
}

/// Walks from `face` to the mesh's point that is in line with `goal`, as seen from `view`. Fails at
/// a crease, and where the mesh turns away.
std::optional<Vec3> walk(const DenseMesh& dense, const Vec3& view, const Vec3& goal, FaceId& face) {
  constexpr int kMostSteps = 300;
  for (int step = 0; step < kMostSteps && dense.facets[face].normal.dot(view) > 0; ++step) {
    const Corners corners = dense.mesh.corners(face);
    Vec3 weights;
    FaceId onward;
    // Going round the sides from a different one each time, it cannot circle for long.
    for (const int k : {step % 3, (step + 1) % 3, (step + 2) % 3}) {
      const double weight = weights[(k + 2) % 3] =
          area_normal(corners[k], corners[(k + 1) % 3], goal).dot(view);
      if (weight < 0 && dense.facets[face].beyond[k].valid()) onward = dense.facets[face].beyond[k];
    }
    if (weights.minCoeff() >= 0 && weights.sum() > 0)
      return point_at(corners, weights / weights.sum());
    if (!onward.valid()) break;
    face = onward;
  }
  return {};
}

/// Lays the route's points on the mesh, from the middle outwards. False if either chart's face
/// could not reach them.
bool drape(const Atlas& atlas, const Border& border, double tolerance, Route& route) {
  const double least_rise = std::cos(kSteepestOnRoute);
  const auto suits = [&](const Chart& chart, const Vec3& point, FaceId face) {
    if (chart.plane)
      return std::abs(chart.axis.dot(point - chart.plane->origin)) < kOffPlane * tolerance;
    return chart.axis.dot(atlas.dense().facets[face].normal) > least_rise;
  };
  const int last = count(route.points) - 1;
  for (const int way : {-1, 1}) {
    FaceId face = border.middle;
    int k = last / 2;
    for (; k > 0 && k < last; k += way) {
      const std::optional<Vec3> point = walk(atlas.dense(), route.view, route.points[k], face);
      if (!point || !suits(atlas[border.charts[0]], *point, face) ||
          !suits(atlas[border.charts[1]], *point, face))
        return false;
      route.points[k] = *point;
    }
    // It may have arrived on another layer of the surface.
    const Vec3 gap = route.points[k] - route.points[k - way];
    if (gap.cross(route.view).norm() < least_rise / 2 * gap.norm()) return false;
  }
  return true;
}

double stray_of(const Route& route, const Polyline& line) {
  double stray = 0;
  for (int k = 0; k < count(line.points()); ++k)
    stray = std::max(stray,
                     (route.plan(line.parameter(k)) - line.points()[k]).cross(route.view).norm());
  return stray;
}

/// At each level of detail the plan has twice the spans. At the first it is a chord, which makes
/// the edge a plane section.
Route smooth_route(const Atlas& atlas, const Border& border, double tolerance, int detail) {
  const Polyline line = polyline_of(atlas.dense().mesh, border);
  const Vec3 view = (atlas[border.charts[0]].axis + atlas[border.charts[1]].axis).normalized();
  const int steps = steps_along(line, tolerance), sides = count(border.path) - 1;
  for (;; ++detail) {
    const int spans = (1 << detail) / 2;
    Route route{.plan = spans == 0 ? Curve(line(0), line(1))
                                   : Curve(std::cref(line), Knots(spans), 4 + 2 * sides / spans),
                .view = view,
                .detail = detail};
    route.points = points_along(std::cref(route.plan), steps);
    route.finest = 4 * spans >= sides;
    if (route.finest) {
      for (int k = 0; k <= steps; ++k)
        route.points[k] += view * view.dot(line(1.0 * k / steps) - route.points[k]);
      return route;
    }
    if (stray_of(route, line) < kStray * line.length() + 2 * line.length() / sides &&
        drape(atlas, border, tolerance, route))
      return route;
  }
}

}  // namespace

Vec3 Route::operator()(double t) const {
  const int steps = count(points) - 1, k = std::min(static_cast<int>(t * steps), steps - 1);
  const Vec3 planned = plan(t), near = points[k] + (t * steps - k) * (points[k + 1] - points[k]);
  return planned + view * view.dot(near - planned);
}

Polyline polyline_of(const HalfEdgeMesh& mesh, const Border& border) {
  std::vector<Vec3> points;
  points.reserve(border.path.size());
  for (const VertexId vertex : border.path) points.push_back(mesh.point(vertex));
  return Polyline(std::move(points));
}

Route route_along(const Atlas& atlas, const Border& border, double tolerance, int detail) {
  int caution = 0;
  for (const int chart : border.charts)
    if (chart >= 0) caution = std::max(caution, std::min(atlas[chart].tangles, kMostCaution));
  detail = std::max(detail, 2 * caution);
  Route route = border.sharp ? sharp_route(atlas, border, tolerance, detail)
                             : smooth_route(atlas, border, tolerance, detail);
  route.caution = caution;
  return route;
}

}  // namespace alphasolid::brep
