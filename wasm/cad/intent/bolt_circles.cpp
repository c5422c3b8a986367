#include "cad/intent/bolt_circles.h"

#include <algorithm>
#include <set>

#include "cad/segment/direct_fits.h"

namespace alphasolid::cad {
namespace {

constexpr double kNear = 2e-3;  // In diameters: worth a test.
constexpr double kLimit = 18;   // In squared deviations, for two equations.

/// Cylinders of one radius and direction, on the same side of the material.
std::vector<std::vector<int>> groups_of_equals(const std::vector<Feature>& features) {
  constexpr double kEqual = 1e-6;
  std::vector<std::vector<int>> groups;
  for (int f = 0; f < count(features); ++f) {
    const Primitive& surface = features[f].surface;
    if (surface.kind != Kind::kCylinder) continue;
    const auto group =
        std::find_if(groups.begin(), groups.end(), [&](const std::vector<int>& members) {
          const Primitive& first = features[members[0]].surface;
          return first.sense == surface.sense && are_parallel(first.axis, surface.axis) &&
                 std::abs(first.radius - surface.radius) < kEqual;
        });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(f);
  }
  return groups;
}

/// Those that are as far from `centre` as `first` is, in order, if they are a regular polygon.
std::vector<int> polygon_round(const Vec2& centre, int first, const std::vector<Vec2>& places) {
  const Vec2 arm = places[first] - centre;
  std::vector<std::pair<double, int>> ring;
  for (int k = 0; k < count(places); ++k)
    if (const Vec2 other = places[k] - centre; std::abs(other.norm() - arm.norm()) < kNear)
      ring.emplace_back(std::atan2(other.y(), other.x()), k);
  std::sort(ring.begin(), ring.end());
  std::vector<int> polygon;
  for (int k = 0; k < count(ring) && count(ring) >= 3; ++k) {
    if (std::abs(ring[k].first - ring[0].first - 2 * kPi * k / count(ring)) * arm.norm() > kNear)
      return {};
    polygon.push_back(ring[k].second);
  }
  return polygon;
}

/// The miss if the way from a to b, turned by `angle`, is to be that from c to d.
Vec3 turn_miss(const Flat& flat, double angle, const std::array<Vec3, 4>& points) {
  const auto& [a, b, c, d] = points;
  return flat.vector(Eigen::Rotation2Dd(angle) * (flat.flatten(b) - flat.flatten(a)) -
                     (flat.flatten(d) - flat.flatten(c)));
}

int impose_in_group(const std::vector<int>& group, const std::vector<Feature>& features,
                    Adjustment& adjustment) {
  const Flat flat(Vec3::Zero(), features[group[0]].surface.axis);
  std::vector<Vec2> places;
  Vec2 mean = Vec2::Zero();
  for (const int f : group)
    mean += places.emplace_back(flat.flatten(features[f].surface.origin)) / count(group);
  std::vector<std::pair<int, Vec2>> hubs;
  for (int f = 0; f < count(features); ++f)
    if (const Primitive& hub = features[f].surface;
        hub.kind != Kind::kPlane && are_parallel(hub.axis, flat.normal()))
      hubs.emplace_back(f, flat.flatten(hub.origin));
  hubs.emplace_back(-1, mean);

  std::set<int> used;
  int circles = 0;
  for (const auto& [hub, centre] : hubs) {
    for (int first = 0; first < count(group); ++first) {
      std::vector<int> ring = polygon_round(centre, first, places);
      for (int& member : ring) member = group[member];
      if (ring.empty() || used.contains(ring[0]) || (places[first] - centre).norm() < kNear)
        continue;
      used.insert(ring.begin(), ring.end());
      const double pitch = 2 * kPi / count(ring);
      bool any = false;
      for (int k = 2; k < count(ring); ++k)
        any |= adjustment.impose(
            {{ring[k - 2], ring[k - 1], ring[k]},
             [=](const std::vector<Primitive>& s) {
               return turn_miss(flat, pitch, {s[0].origin, s[1].origin, s[1].origin, s[2].origin});
             }},
            kLimit);
      if (any && hub >= 0)
        adjustment.impose(
            {{hub, ring[0], ring[1]},
             [=](const std::vector<Primitive>& s) {
               return turn_miss(flat, pitch, {s[0].origin, s[1].origin, s[0].origin, s[2].origin});
             }},
            kLimit);
      circles += any ? 1 : 0;
    }
  }
  return circles;
}

}  // namespace

int impose_bolt_circles(const std::vector<Feature>& features, Adjustment& adjustment) {
  int circles = 0;
  for (const std::vector<int>& group : groups_of_equals(features))
    if (count(group) >= 3) circles += impose_in_group(group, features, adjustment);
  return circles;
}

}  // namespace alphasolid::cad
