#include "apatch/containment.h"

#include <algorithm>

#include "geometry/half_edge/sectors.h"

namespace alphasolid {
namespace {

/// Of the angle up to the plane that halves a concave edge, and in lengths of the face's sides.
constexpr double kOpeningShare = 0.93;
constexpr double kHighestApex = 2;
/// The least slope of the function towards an apex. It leaves room for rounding in a link.
constexpr double kLeastApexSlope = 0.03;
/// A gradient that has to turn or grow by more than this would spoil the surface.
constexpr double kLargestChange = 1.5;
constexpr int kProjectionSweeps = 60;

/// direction . unknown >= least, with a unit direction.
struct HalfSpace {
  Vec3 direction;
  double least;
};

/// Hildreth's method: the nearest point that lies in all the half-spaces. False if it found none.
bool project(const SmallVector<HalfSpace>& limits, Vec3& point) {
  SmallVector<double> pushes(limits.size());
  Vec3 moved = point;
  for (int sweep = 0; sweep < kProjectionSweeps; ++sweep) {
    const auto holds = [&](const HalfSpace& limit) {
      return limit.direction.dot(moved) > limit.least - kLeastApexSlope / 4;
    };
    if (std::all_of(limits.begin(), limits.end(), holds)) {
      point = moved;
      return true;
    }
    for (int i = 0; i < count(limits); ++i) {
      const double push = std::max(limits[i].least - limits[i].direction.dot(moved), -pushes[i]);
      pushes[i] += push;
      moved += push * limits[i].direction;
    }
  }
  return false;
}

template <class Visit>
void for_each_apex(const HalfEdgeMesh& mesh, FaceId face, const Visit& visit) {
  const FaceFrame frame(mesh.corners(face));
  for (const double side : kSides)
    visit(side, Vec3(frame.incentre + side * highest_apex(mesh, face, frame, side) * frame.normal));
}

bool contain_at_vertex(ControlNet& net, const SmallVector<HalfEdgeId>& corners) {
  const VertexId v = net.mesh.from(corners[0]);
  if (net.singular[v]) return true;
  SmallVector<HalfSpace> limits;
  for (const HalfEdgeId h : corners)
    for_each_apex(net.mesh, face_of(h), [&](double side, const Vec3& apex) {
      limits.push_back({side * (apex - net.mesh.point(v)).normalized(), kLeastApexSlope});
    });
  Vec3 gradient = net.gradients[corners[0]];
  if (!project(limits, gradient) || (gradient - net.gradients[corners[0]]).norm() > kLargestChange)
    return false;
  for (const HalfEdgeId h : corners) net.gradients[h] = gradient;
  return true;
}

bool contain_along_edge(ControlNet& net, HalfEdgeId h) {
  const HalfEdgeMesh& mesh = net.mesh;
  SmallVector<HalfSpace> limits;
  const auto add_limit = [&](double side, const Vec3& apex) {
    const OrdinateRule rule = edge_rule(mesh.point(mesh.from(h)), mesh.point(mesh.to(h)), apex);
    const double fixed =
        rule.gradients[0].dot(net.gradients[h]) + rule.gradients[1].dot(net.gradients[next(h)]);
    limits.push_back(
        {side * rule.bow.normalized(), kLeastApexSlope - side * fixed / rule.bow.norm()});
  };
  for_each_apex(mesh, face_of(h), add_limit);
  if (!mesh.sharp(h)) for_each_apex(mesh, face_of(mesh.twin(h)), add_limit);
  Vec3 bow = net.bows[h];
  if (!project(limits, bow)) {
    // Slow to converge in a narrow cone, which always holds the edge's own normal if anything.
    const Vec3 up = edge_normal(mesh, h);
    for (const auto& [direction, least] : limits) {
      if (direction.dot(up) < kLeastApexSlope) return false;
      bow += std::max(least - direction.dot(bow), 0.0) / direction.dot(up) * up;
    }
  }
  net.set_bow(h, bow);
  return true;
}

}  // namespace

double highest_apex(const HalfEdgeMesh& mesh, FaceId face, const FaceFrame& frame, double side) {
  double highest = kHighestApex * frame.area / frame.inradius;
  for (int k = 0; k < 3; ++k) {
    const HalfEdgeId h = side_of(face, k);
    if (mesh.sharp(h)) continue;
    const double rise = kOpeningShare * (kPi + side * mesh.bend(h)) / 2;
    if (rise < kPi / 2) highest = std::min(highest, frame.inradius * std::tan(rise));
  }
  return highest;
}

std::vector<FaceId> contain_tangent_planes(ControlNet& net, const Flags& faces) {
  std::vector<FaceId> faults;
  const auto chosen = [&](HalfEdgeId h) { return faces[face_of(h)] != 0; };
  const Sectors sectors(net.mesh);
  for (int s = 0; s < sectors.size(); ++s) {
    const SmallVector<HalfEdgeId>& corners = sectors.corners(s);
    if (std::none_of(corners.begin(), corners.end(), chosen) || contain_at_vertex(net, corners))
      continue;
    const auto uprightness = [&](HalfEdgeId h) {
      return net.mesh.normal(face_of(h)).dot(net.gradients[h]);
    };
    faults.push_back(
        face_of(*std::min_element(corners.begin(), corners.end(), [&](HalfEdgeId a, HalfEdgeId b) {
          return uprightness(a) < uprightness(b);
        })));
  }
  for (const FaceId f : net.mesh.faces())
    for (int k = 0; faces[f] && k < 3; ++k)
      if (!contain_along_edge(net, side_of(f, k))) faults.push_back(f);
  return faults;
}

}  // namespace alphasolid
