#include "apatch/crease.h"

#include <algorithm>
#include "geometry/numerics/quadric.h"

namespace alphasolid {
namespace {

constexpr int kMostCreaseSteps = 10;
constexpr double kClosed = 1e-6;  // In lengths of the edge.
/// Patches that meet at less than this angle hardly say where, as at a dart. A spring, of this
/// stiffness against one for each patch, then keeps their crease near its edge.
constexpr double kTangentPatches = radians(14);
constexpr double kGrazingSpring = 0.004;
/// A crease keeps to this share of its skirt, and of its face's height.
constexpr double kUsableSkirt = 0.8;

/// Limits the weight of the corner opposite `h`, which says how far into the face the point is.
Vec3 kept_near_edge(const FaceFrame& frame, HalfEdgeId h, Vec3 weights) {
  const int from = h % 3, to = next(h) % 3, far = previous(h) % 3;
  const Vec3 edge = frame.corners[to] - frame.corners[from];
  const Vec3 inward = frame.weights_of_direction(frame.normal.cross(edge));
  const double depth = weights[far] / inward[far];  // In lengths of the edge.
  const Vec3 foot = weights - depth * inward;
  double most = kInfinity;
  for (const int end : {from, to})
    if (inward[end] < 0) most = std::min(most, -foot[end] / inward[end]);
  const double least = -2 * kSkirtWidth * std::min(foot[from], foot[to]);
  return foot + std::max(std::min(depth, kUsableSkirt * most), kUsableSkirt * least) * inward;
}

}  // namespace

Vec3 weights_along(HalfEdgeId h, double t) {
  return (1 - t) * Vec3::Unit(h % 3) + t * Vec3::Unit(next(h) % 3);
}

std::optional<BorderPoint> border_point(const HalfEdgeMesh& mesh, const SimplicialHull& hull,
                                        HalfEdgeId h, double t) {
  const std::array halves = {h, mesh.on_boundary(h) ? h : mesh.twin(h)};
  BorderPoint border{.weights = {weights_along(h, t), weights_along(halves[1], 1 - t)}};
  if (!mesh.sharp(h) || mesh.on_boundary(h)) {
    const auto point = hull.lift(face_of(h), border.weights[0]);
    if (!point) return std::nullopt;
    return BorderPoint{point->position, {point->normal, point->normal}, border.weights, 0};
  }

  const double length = mesh.along(h).norm();
  const Vec3 along = mesh.along(h) / length;
  const Vec3 on_edge = mesh.point(mesh.from(h)) + t * mesh.along(h);
  border.position = on_edge;
  for (int step = 0;; ++step) {
    // Where the two tangent planes meet, in the plane across the edge.
    Quadric planes;
    planes.add_plane(on_edge - border.position, along, 1);
    std::array<Vec3, 2> points;
    for (int s = 0; s < 2; ++s) {
      const auto point = hull.lift(face_of(halves[s]), border.weights[s]);
      if (!point) return std::nullopt;
      points[s] = point->position;
      border.normals[s] = point->normal;
      planes.add_plane(points[s] - border.position, point->normal, 1);
    }
    border.gap = std::abs((points[0] - points[1]).dot(border.normals[0])) +
                 std::abs((points[0] - points[1]).dot(border.normals[1]));
    if (hull.is_singular(h) && hull.is_singular(next(h))) return border;  // It is straight.
    const double grazing =
        std::max(1 - angle_between(border.normals[0], border.normals[1]) / kTangentPatches, 0.0);
    for (int axis = 0; axis < 3 && grazing > 0; ++axis)
      planes.add_plane(on_edge - border.position, Vec3::Unit(axis), kGrazingSpring * grazing);
    const Vec3 shift = planes.minimum(1e-9);
    border.position += shift;
    const double apart =
        std::max((points[0] - border.position).norm(), (points[1] - border.position).norm());
    if (step == kMostCreaseSteps || apart < kClosed * length ||
        (step > 1 && shift.norm() < kClosed * length / 10)) {
      border.position = (points[0] + points[1]) / 2;
      return border;
    }
    for (int s = 0; s < 2; ++s) {
      const FaceFrame& frame = hull.frame(face_of(halves[s]));
      const Vec3 up = hull.direction_at(face_of(halves[s]), border.weights[s]);
      const Vec3 move = border.position - points[s];
      const Vec3 slide = move - up * move.dot(frame.normal) / up.dot(frame.normal);
      border.weights[s] =
          kept_near_edge(frame, halves[s], border.weights[s] + frame.weights_of_direction(slide));
    }
  }
}

}  // namespace alphasolid
