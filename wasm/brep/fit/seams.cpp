#include "brep/fit/seams.h"

#include <algorithm>
#include <map>
#include <utility>

#include "geometry/numerics/quadric.h"
#include "geometry/parallel.h"

namespace alphasolid::brep {
namespace {

/// In diameters. A Newton step that is this short leaves nothing to speak of.
constexpr double kSettledSeam = 1e-5;
constexpr int kNewtonSteps = 4;

/// How far an edge may move: in tolerances, and in its own lengths.
constexpr double kRoom = 1.5;
constexpr double kRoomInLengths = 0.25;
/// An edge that would grow by more than this share zigzags between faces that barely cross.
constexpr double kMostGrowth = 0.1;
/// Faces that meet at more than this are as good as parallel.
constexpr double kParallelFaces = radians(155);

/// Splines that meet at under about 10° could cross anywhere. Planes are trusted to about 1°.
constexpr double kSplineDamping = 0.05, kPlaneDamping = 3e-4;

/// For a move of `point`.
void add_tangent_plane(Quadric& planes, const SurfacePoint& plane, const Vec3& point) {
  planes.add_plane(plane.position - point, plane.normal, 1);
}

bool any_flagged(const SmallVector<int>& faces, const Flags& flags) {
  return std::any_of(faces.begin(), faces.end(), [&](int face) { return flags[face]; });
}

/// Those beside one of its edges.
void add_faces(Corner& corner, const SmallVector<int>& faces, bool sharp) {
  corner.sharp = corner.sharp || sharp;
  SmallVector<int> sectors;
  for (const int face : faces) {
    const auto k = std::find(corner.faces.begin(), corner.faces.end(), face) - corner.faces.begin();
    if (k == count(corner.faces)) {
      corner.faces.push_back(face);
      corner.sectors.push_back(static_cast<int>(k));
    }
    sectors.push_back(corner.sectors[k]);
  }
  if (!sharp) std::replace(corner.sectors.begin(), corner.sectors.end(), sectors[0], sectors[1]);
}

}  // namespace

Seams::Seams(const HalfEdgeMesh& mesh, const Layout& layout, const std::vector<FittedFace>& faces,
             double tolerance)
    : layout_(layout), faces_(faces), tolerance_(tolerance) {
  std::map<VertexId, int> numbers;
  for (int b = 0; b < count(layout.borders); ++b) {
    const Border& border = layout.borders[b];
    const double room = room_of(b);
    const auto corner_at = [&](VertexId vertex) {
      const auto [entry, is_new] = numbers.try_emplace(vertex, count(corners_));
      if (is_new) corners_.push_back({mesh.point(vertex), mesh.point(vertex), room});
      Corner& corner = corners_[entry->second];
      corner.room = std::min(corner.room, room);
      add_faces(corner, faces_beside(b), border.sharp);
      return entry->second;
    };
    ends_.push_back({corner_at(border.path.front()), corner_at(border.path.back())});
    held_.push_back(layout.routes[b].straight ||
                    (border.sharp && layout.routes[b].caution >= kMostCaution));
  }
  settle_corners(Flags(faces.size(), 1));
}

SmallVector<int> Seams::faces_beside(int border) const {
  const auto [left, right] = layout_.borders[border].charts;
  return right < 0 ? SmallVector<int>{left} : SmallVector<int>{left, right};
}

double Seams::room_of(int border) const {
  const Route& route = layout_.routes[border];
  const double boldness = square(1 - 1.0 * route.caution / kMostCaution);
  return boldness * std::min(kRoom * tolerance_, kRoomInLengths * Polyline(route.points).length());
}

bool Seams::faces_meet_near(int border) const {
  const SmallVector<int> faces = faces_beside(border);
  const double room = room_of(border);
  std::vector<Vec3> points = points_along([&](double t) { return route(border, t); },
                                          2 * count(layout_.routes[border].points));
  const double length = Polyline(points).length();
  for (Vec3& point : points) {
    const Vec3 planned = std::exchange(point, onto_faces(point, faces));
    if (angle_between(faces_[faces.front()].surface.over(planned).normal,
                      faces_[faces.back()].surface.over(planned).normal) > kParallelFaces ||
        !((point - planned).norm() <= room))
      return false;
  }
  return Polyline(points).length() <= (1 + kMostGrowth) * length;
}

void Seams::settle_corners(const Flags& moved) {
  for (Corner& corner : corners_) {
    if (!any_flagged(corner.faces, moved)) continue;
    const Vec3 meeting = onto_sectors(corner);
    if (!((meeting - corner.home).norm() <= corner.room)) corner.room = 0;
    corner.point = onto_planes(corner.room > 0 ? meeting : corner.home, corner.faces);
  }
}

Flags Seams::hold_strays(const Flags& moved) {
  const Flags held_before = held_;
  const auto check = [&](int b) {
    if (!held_[b] && layout_.borders[b].sharp && any_flagged(faces_beside(b), moved))
      held_[b] = !faces_meet_near(b);
  };
  parallel_for(count(held_), check, 8);
  Flags beside(faces_.size());
  for (int b = 0; b < count(held_); ++b) {
    if (held_[b] == held_before[b]) continue;
    for (const int end : ends_[b]) {
      corners_[end].room = 0;
      for (const int face : corners_[end].faces) beside[face] = 1;
    }
  }
  settle_corners(beside);
  return beside;
}

/// Faces that are to be tangent count as one, or the corner would slide to where they cross.
Vec3 Seams::onto_sectors(const Corner& corner) const {
  Vec3 point = corner.home;
  for (int step = 0; step < kNewtonSteps; ++step) {
    SmallVector<Vec4> sums(corner.faces.size(),
                           Vec4::Zero());  // Of normals, and of distances along them.
    for (int k = 0; k < count(corner.faces); ++k) {
      const auto [position, normal] = faces_[corner.faces[k]].surface.over(point);
      sums[corner.sectors[k]] += (Vec4() << normal, normal.dot(position - point)).finished();
    }
    Quadric planes;
    for (const Vec4& sum : sums)
      if (const Vec3 normal = sum.head<3>(); !normal.isZero())
        add_tangent_plane(
            planes, {point + sum[3] / normal.squaredNorm() * normal, normal.normalized()}, point);
    point += planes.determined_minimum(kSplineDamping);
  }
  return point;
}

Vec3 Seams::onto_faces(Vec3 point, const SmallVector<int>& faces) const {
  for (int step = 0; step < kNewtonSteps; ++step) {
    Quadric planes;
    for (const int face : faces) add_tangent_plane(planes, faces_[face].surface.over(point), point);
    const Vec3 move = planes.determined_minimum(kSplineDamping);
    point += move;
    if (move.norm() < kSettledSeam) break;
  }
  return onto_planes(point, faces);
}

Vec3 Seams::onto_planes(const Vec3& point, const SmallVector<int>& faces) const {
  Quadric planes;
  for (const int face : faces)
    if (faces_[face].surface.is_plane())
      add_tangent_plane(planes, faces_[face].surface.over(point), point);
  return point + planes.determined_minimum(kPlaneDamping);
}

Vec3 Seams::route(int border, double t) const {
  const Route& route = layout_.routes[border];
  const auto [first, last] = ends_[border];
  Vec3 point = route(t) + (1 - t) * (corners_[first].point - route.points.front()) +
               t * (corners_[last].point - route.points.back());
  for (const int face : layout_.borders[border].charts)
    if (face >= 0 && !route.straight && faces_[face].surface.is_plane())
      point = faces_[face].surface.over(point).position;
  return point;
}

Vec3 Seams::between(int border, double t) const {
  constexpr double kLeastRise = 0.3;  // Keeps a step short if a first guess is far off.
  const HeightField *left = &faces_[layout_.borders[border].charts[0]].surface,
                    *right = &faces_[layout_.borders[border].charts[1]].surface;
  if (left->is_plane()) right = left;
  if (right->is_plane()) left = right;
  Vec3 point = route(border, t), way = layout_.routes[border].view;
  for (int step = 0; step < kNewtonSteps; ++step) {
    const SurfacePoint a = left->over(point), b = right->over(point);
    const Vec3 normal = (a.normal + b.normal) / 2;
    if (way.isZero()) way = normal.normalized();
    const double move = (a.normal.dot(a.position - point) + b.normal.dot(b.position - point)) / 2 /
                        std::max(normal.dot(way), kLeastRise);
    point += move * way;
    if (std::abs(move) < kSettledSeam) break;
  }
  return point;
}

Curve Seams::curve(int border, double accuracy) const {
  constexpr int kRouteStepsInSpan = 6;
  const Route& planned = layout_.routes[border];
  const Vec3 &first = corners_[ends_[border][0]].point, &last = corners_[ends_[border][1]].point;
  if (planned.straight) return {first, last};
  const SmallVector<int> faces = faces_beside(border);
  const auto on_faces = [&](double t) {
    if (held_[border]) return route(border, t);
    return layout_.borders[border].sharp ? onto_faces(route(border, t), faces) : between(border, t);
  };
  // The corners lie on other faces too. What they miss these by fades out along the curve.
  const Vec3 first_miss = first - on_faces(0), last_miss = last - on_faces(1);
  const Path path = [&](double t) -> Vec3 {
    return on_faces(t) + square(square(1 - t)) * first_miss + square(square(t)) * last_miss;
  };
  Knots knots = planned.plan.knots();
  while (knots.spans() * kRouteStepsInSpan * 2 < count(planned.points))
    knots.halve(Flags(knots.spans(), 1));
  return Curve::following(path, knots, accuracy);
}

}  // namespace alphasolid::brep
