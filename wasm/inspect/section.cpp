#include "inspect/section.h"

#include <algorithm>

#include "brep/evaluate.h"
#include "cad/design.h"
#include "cad/join/conics.h"
#include "inspect/cut.h"

namespace alphasolid::inspect {
namespace {

/// In diameters. A recovered bore is never quite square to the plane, and is a circle all the same.
constexpr double kStrokeAccuracy = 1e-4;
/// In diameters: how far a plane that grazes a face may meet it from where it meets the mesh.
constexpr double kMostSlip = 0.01;

/// Where the plane meets the design's edges.
std::vector<Vec3> edge_crossings(const brep::Brep& brep, const Plane& plane) {
  constexpr int kBisections = 45;
  std::vector<Vec3> found;
  for (const brep::Edge& edge : brep.edges) {
    const brep::Path path = brep::path_of(brep, edge);
    const auto is_above = [&](double t) { return plane.signedDistance(path(t)) > 0; };
    const std::vector<double> places = brep::polyline_places(path, kDesignMeshAccuracy / 4);
    for (int k = 1; k < count(places); ++k) {
      double from = places[k - 1], to = places[k];
      const bool starts_above = is_above(from);
      if (starts_above == is_above(to)) continue;
      for (int step = 0; step < kBisections; ++step) {
        const double middle = (from + to) / 2;
        (is_above(middle) == starts_above ? from : to) = middle;
      }
      found.push_back(path(from));
    }
  }
  return found;
}

/// Takes the contours of a design's tessellation to its exact faces.
class ExactSection {
 public:
  ExactSection(const brep::Brep& brep, std::span<const int> faces, const Plane& plane)
      : brep_(brep), faces_(faces), plane_(plane), corners_(edge_crossings(brep, plane)) {}

  Profile profile_of(Contour contour) const {
    Profile profile{.closed = contour.closed()};
    std::vector<Crossing>& crossings = contour.crossings;
    if (profile.closed) {
      const auto last_of_face = std::adjacent_find(
          crossings.begin(), crossings.end(),
          [&](const Crossing& a, const Crossing& b) { return face_of(a) != face_of(b); });
      if (last_of_face != crossings.end())
        std::rotate(crossings.begin(), last_of_face + 1, crossings.end());
      crossings.push_back(crossings.front());
    }

    const int last = count(crossings) - 1;
    const auto exact = [&](int k) {
      const int before = k > 0 ? k - 1 : profile.closed ? last - 1 : 0;
      const int after = k < last || profile.closed ? k : last - 1;
      return between(face_of(crossings[before]), face_of(crossings[after]), crossings[k].point);
    };
    std::vector<Vec3> run = {exact(0)};
    for (int k = 1; k <= last; ++k) {
      const int face = face_of(crossings[k - 1]);
      // With its middle, a small fillet that is one triangle across does not pass for a line.
      run.push_back(onto(face, (crossings[k - 1].point + crossings[k].point) / 2));
      run.push_back(exact(k));
      if (k < last && face_of(crossings[k]) == face) continue;
      if (run.front() != run.back() || count(run) == 2 * last + 1)
        profile.strokes.push_back(stroke_through(run));
      run = {run.back()};
    }
    return profile;
  }

 private:
  int face_of(const Crossing& crossing) const { return faces_[crossing.triangle]; }

  /// By Newton's method, within the plane.
  Vec3 onto(int face, const Vec3& start) const {
    constexpr int kSteps = 5;
    if (face == kCapPatch) return start;
    const brep::FaceSurface surface(brep_.faces[face]);
    Vec3 point = start;
    for (int step = 0; step < kSteps; ++step) {
      const auto [distance, normal] = surface.offset(point);
      const Vec3 slope = normal - normal.dot(plane_.normal()) * plane_.normal();
      point -= distance * slope / slope.squaredNorm();
    }
    return (point - start).norm() < kMostSlip ? point : start;
  }

  /// Tangent faces do not tell where they meet, so the edge between them has to.
  Vec3 between(int face, int other, const Vec3& point) const {
    if (face == other || std::min(face, other) == kCapPatch)
      return onto(std::max(face, other), point);
    Vec3 nearest = point;
    double least = kMostSlip;
    for (const Vec3& corner : corners_)
      if (const double distance = (corner - point).norm(); distance < least)
        std::tie(least, nearest) = std::pair(distance, corner);
    return nearest;
  }

  static Stroke stroke_through(const std::vector<Vec3>& points) {
    std::vector<Vec3> ends = {points.front(), points.back()};
    if (cad::is_straight(points, kStrokeAccuracy)) return {std::move(ends)};
    const std::optional<brep::Conic> arc = cad::circle_through(points, kStrokeAccuracy);
    return {arc ? ends : points, arc};
  }

  const brep::Brep& brep_;
  std::span<const int> faces_;
  Plane plane_;
  std::vector<Vec3> corners_;
};

}  // namespace

std::vector<Profile> section_of(const Mesh& mesh, const Plane& plane) {
  std::vector<Profile> profiles;
  const Slice met = slice(mesh, plane);
  for (const Contour& contour : met.contours) {
    Stroke stroke;
    for (const Crossing& crossing : contour.crossings) stroke.points.push_back(crossing.point);
    if (contour.closed()) stroke.points.push_back(contour.crossings.front().point);
    profiles.push_back({{std::move(stroke)}, contour.closed()});
  }
  return profiles;
}

std::vector<Profile> section_of(const brep::Brep& brep, const Mesh& mesh,
                                std::span<const int> faces, const Plane& plane) {
  const Slice met = slice(mesh, plane);
  const ExactSection exact(brep, faces, met.plane);
  std::vector<Profile> profiles;
  for (const Contour& contour : met.contours)
    if (Profile profile = exact.profile_of(contour); !profile.strokes.empty())
      profiles.push_back(std::move(profile));
  return profiles;
}

}  // namespace alphasolid::inspect
