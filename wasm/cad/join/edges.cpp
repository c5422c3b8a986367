#include "cad/join/edges.h"

#include <algorithm>

#include "cad/join/conics.h"
#include "geometry/numerics/statistics.h"

namespace alphasolid::cad {
namespace {

/// In diameters: what counts as exact, and how closely a spline follows its curve.
constexpr double kExact = 2e-8, kSplineAccuracy = 1e-5;
/// Between the rough normals on both sides of an edge that is taken to be smooth.
constexpr double kSmoothAngle = radians(20);

/// Keeps the ends.
std::vector<Vec3> smoothed(std::vector<Vec3> points, int sweeps) {
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    const std::vector<Vec3> before = points;
    for (int k = 1; k + 1 < count(points); ++k)
      points[k] = (before[k - 1] + 2 * before[k] + before[k + 1]) / 4;
  }
  return points;
}

/// From one end to the other along the points, without those that overshoot an end, turn back or
/// are less than a `step` on.
std::vector<Vec3> between(const std::array<Vec3, 2>& ends, std::span<const Vec3> points,
                          double step) {
  const auto nearest = [&](const Vec3& end, int first, int last) {
    int best = first;
    for (int k = first; k < last; ++k)
      if ((points[k] - end).norm() < (points[best] - end).norm()) best = k;
    return best;
  };
  const int size = count(points);
  std::vector<Vec3> route = {ends[0]};
  const auto go_to = [&](const Vec3& point) {
    const auto turns_back = [&] {
      return route.size() > 1 && angle_between(route.back() - route[route.size() - 2],
                                               point - route.back()) > radians(110);
    };
    while (turns_back()) route.pop_back();
    route.push_back(point);
  };
  for (int k = nearest(ends[0], 0, size / 2) + 1, last = nearest(ends[1], size / 2, size); k < last;
       ++k)
    if ((points[k] - route.back()).norm() > step && (points[k] - ends[1]).norm() > step)
      go_to(points[k]);
  go_to(ends[1]);
  return route;
}

/// Close points of the curve, so that their polyline's length is a fair parameter.
std::vector<Vec3> along(const Meeting& meeting, std::vector<Vec3> points) {
  constexpr int kLeastPoints = 16;
  do {
    std::vector<Vec3> finer = {points[0]};
    for (int k = 1; k < count(points); ++k)
      finer.insert(finer.end(), {meeting.project((points[k - 1] + points[k]) / 2), points[k]});
    points = std::move(finer);
  } while (count(points) < kLeastPoints);
  return points;
}

std::optional<decltype(brep::Edge::curve)> closed_form(std::span<const Vec3> points,
                                                       double accuracy) {
  if (is_straight(points, accuracy)) return brep::Line{};
  if (const auto circle = circle_through(points, accuracy)) return *circle;
  if (const auto ellipse = ellipse_through(points, std::min(accuracy, 2 * kSplineAccuracy)))
    return *ellipse;
  return {};
}

/// A spline through `path`, which misses its `ends` a little. That miss fades out along it.
brep::SplineCurve spline_along(const brep::Path& path, const std::array<Vec3, 2>& ends,
                               brep::Knots knots) {
  const Vec3 first_miss = ends[0] - path(0), last_miss = ends[1] - path(1);
  const brep::Path joined = [&](double t) -> Vec3 {
    return path(t) + square(square(1 - t)) * first_miss + square(square(t)) * last_miss;
  };
  return brep::Curve::following(joined, std::move(knots), kSplineAccuracy).geometry();
}

}  // namespace

std::optional<FittedEdge> exact_edge(const Meeting& meeting, const Border& border, const Ends& ends,
                                     double spacing, double gap) {
  const auto is_on_both = [&](const Vec3& point) {
    return std::abs(meeting.a.distance(point)) <= gap && std::abs(meeting.b.distance(point)) <= gap;
  };
  std::vector<Vec3> points = smoothed(border.points, 2);
  for (Vec3& point : points) {
    const Vec3 rough = std::exchange(point, meeting.project(point));
    if (!((point - rough).norm() < kMostStray)) return {};
  }
  const std::array<Vec3, 2> tips = ends.value_or(std::array{points[0], points[0]});
  points = along(meeting,
                 between(tips, points, std::min(spacing, brep::Polyline(points).length() / 12)));
  const brep::Polyline line(points);
  if (!(line.length() > gap) || !std::all_of(points.begin(), points.end(), is_on_both)) return {};

  FittedEdge edge{.sharp = !meeting.tangent || meeting.a.offset(tips[0]).normal.dot(
                                                   meeting.b.offset(tips[0]).normal) < 0,
                  .start = tips[0]};
  // A vertex of many faces may be a little off the curve, and then so is the conic through it.
  const double slack = 2 * std::max((meeting.project(tips[0]) - tips[0]).norm(),
                                    (meeting.project(tips[1]) - tips[1]).norm());
  for (const double accuracy : {kExact + slack, gap / 2 + slack}) {
    const auto curve = closed_form(points, accuracy);
    if (!curve) continue;
    edge.curve = *curve;
    if (const auto* conic = std::get_if<brep::Conic>(&*curve)) edge.start = conic->at(conic->from);
    return edge;
  }
  edge.curve =
      spline_along([&](double t) { return meeting.project(line(t)); }, tips, brep::Knots(2));
  return edge;
}

FittedEdge free_edge(const LabelledMesh& plan, const Border& border,
                     const std::array<Vec3, 2>& ends) {
  // A sharp edge is straight above the chart's last vertices, and not midway along the rungs.
  constexpr double kTowardsChart = 0.8;
  // In spacings. A smooth edge may wander, since either face can stand in for the other beside it.
  constexpr double kRimAccuracy = 0.15, kSharpAccuracy = 0.5, kSmoothAccuracy = 1.2;
  const int side = plan.primitive(border.labels[1]) != nullptr ? 1 : 0;
  const Primitive* primitive = plan.primitive(border.labels[side]);
  const bool is_rim = border.labels[1] == kOutside;
  std::vector<Vec3> points = border.points, normals;
  std::vector<double> angles;
  for (int k = 0; k < count(points); ++k) {
    const int own = border.rungs[k][side], other = border.rungs[k][1 - side];
    normals.emplace_back(plan.normals[own] + plan.normals[other]);
    angles.push_back(angle_between(
        primitive != nullptr ? primitive->offset(points[k]).normal : plan.normals[own],
        plan.normals[other]));
    if (primitive != nullptr && !is_rim)
      points[k] = primitive->nearest(plan.position(own) +
                                     kTowardsChart * (plan.position(other) - plan.position(own)));
  }
  FittedEdge edge{.sharp = is_rim || median(angles) > kSmoothAngle, .start = ends[0]};
  // A border zigzags about its edge, but a rim is where the points end, corners and all.
  if (is_rim) {
    points.insert(points.begin(), ends[0]);
    points.push_back(ends[1]);
  }
  const int sweeps = is_rim ? 0 : 2, points_in_span = is_rim ? 2 : 24;
  const double accuracy = is_rim ? kRimAccuracy : edge.sharp ? kSharpAccuracy : kSmoothAccuracy;
  const brep::Polyline line(
      smoothed(between(ends, smoothed(points, sweeps), plan.spacing / 4), sweeps));
  const brep::Curve fair = brep::Curve::following(
      std::cref(line), brep::Knots(1 + count(line.points()) / points_in_span),
      accuracy * plan.spacing);
  if (primitive == nullptr) {
    edge.curve = fair.geometry();
    edge.normal = [normals = smoothed(normals, 12)](double t) -> Vec3 {
      return normals[std::lround(t * (count(normals) - 1))].normalized();
    };
  } else {
    edge.curve =
        spline_along([&](double t) { return primitive->nearest(fair(t)); }, ends, fair.knots());
    edge.normal = [surface = *primitive, fair](double t) { return surface.offset(fair(t)).normal; };
  }
  if (edge.sharp) edge.normal = {};
  return edge;
}

}  // namespace alphasolid::cad
