#include "bodies/bodies.h"

#include <algorithm>
#include <unordered_map>

#include "geometry/disjoint_sets.h"

namespace alphasolid {
namespace {

/// A connected piece, whose volume is negative if it faces inward.
struct Shell {
  Body body;
  Box box;
  Vec3 volume_moment = Vec3::Zero();
};

std::vector<Shell> shells_of(const Mesh& mesh) {
  DisjointSets components(count(mesh.vertices));
  // Round a vertex that is not on a border, each neighbour follows it once and precedes it once.
  std::vector<std::int64_t> imbalance(mesh.vertices.size());
  for (const Triangle& triangle : mesh.triangles)
    for (int k = 0; k < 3; ++k) {
      components.unite(triangle[k], triangle[0]);
      imbalance[triangle[k]] += triangle[(k + 1) % 3] - triangle[(k + 2) % 3];
    }
  std::vector<int> shell_of(mesh.vertices.size(), -1);
  std::vector<Shell> shells;
  for (int t = 0; t < count(mesh.triangles); ++t) {
    const int root = components.find(mesh.triangles[t][0]);
    if (shell_of[root] < 0) {
      shell_of[root] = count(shells);
      shells.push_back({.body = {.closed = true}});
    }
    auto& [body, box, volume_moment] = shells[shell_of[root]];
    const auto [a, b, c] = mesh.corners(t);
    const Vec3 &apex = mesh.vertices[root], normal = mesh.area_normal(t);
    const double area = normal.norm() / 2, volume = normal.dot(a - apex) / 6;
    body.triangles.push_back(t);
    body.area += area;
    body.volume += volume;
    body.centre += area * (a + b + c) / 3;
    volume_moment += volume * (a + b + c + apex) / 4;
    box.extend(a).extend(b).extend(c);
    for (const int vertex : mesh.triangles[t]) body.closed = body.closed && imbalance[vertex] == 0;
  }
  return shells;
}

/// By the solid angles of Van Oosterom and Strackee 1983.
bool encloses(const Mesh& mesh, const Shell& shell, const Vec3& point) {
  if (!shell.box.contains(point)) return false;
  double half_angles = 0;
  for (const int t : shell.body.triangles) {
    const auto corners = mesh.corners(t);
    const Vec3 a = (corners[0] - point).normalized(), b = (corners[1] - point).normalized(),
               c = (corners[2] - point).normalized();
    half_angles += std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
  }
  return half_angles > kPi;
}

}  // namespace

std::vector<Body> bodies_of(const Mesh& mesh) {
  std::vector<Shell> shells = shells_of(mesh);
  std::stable_sort(shells.begin(), shells.end(),
                   [](auto& a, auto& b) { return a.body.volume < b.body.volume; });
  const auto is_cavity = [](const Shell& shell) {
    return shell.body.closed && shell.body.volume < 0;
  };
  for (Shell& cavity : shells) {
    if (!is_cavity(cavity)) continue;
    // The smallest that encloses it, since a body may lie in another's cavity.
    const auto owner = std::find_if(shells.begin(), shells.end(), [&](const Shell& shell) {
      return shell.body.closed && shell.body.volume > 0 &&
             encloses(mesh, shell, mesh.corners(cavity.body.triangles[0])[0]);
    });
    if (owner == shells.end()) continue;
    Body& body = owner->body;
    body.triangles.insert(body.triangles.end(), cavity.body.triangles.begin(),
                          cavity.body.triangles.end());
    body.cavities.push_back(-cavity.body.volume);
    body.area += cavity.body.area;
    body.volume += cavity.body.volume;
    owner->volume_moment += cavity.volume_moment;
    cavity.body = {};
  }

  std::vector<Body> bodies;
  for (auto& [body, box, volume_moment] : shells) {
    if (body.triangles.empty()) continue;
    if (!body.closed) body.volume = 0;
    body.centre = body.volume != 0 ? Vec3(volume_moment / body.volume)
                  : body.area > 0  ? Vec3(body.centre / body.area)
                                   : box.center();
    body.volume = std::abs(body.volume);
    bodies.push_back(std::move(body));
  }
  std::stable_sort(bodies.begin(), bodies.end(), [](const Body& a, const Body& b) {
    return std::tie(a.volume, a.area) > std::tie(b.volume, b.area);
  });
  return bodies;
}

Mesh part_of(const Mesh& mesh, const std::vector<int>& triangles, std::vector<int>& sources) {
  std::unordered_map<int, int> numbers(triangles.size());
  Mesh part;
  sources.clear();
  for (const int t : triangles)
    for (int& corner : part.triangles.emplace_back(mesh.triangles[t])) {
      const auto [number, is_new] = numbers.emplace(corner, count(sources));
      if (is_new) {
        sources.push_back(corner);
        part.vertices.push_back(mesh.vertices[corner]);
      }
      corner = number->second;
    }
  return part;
}

}  // namespace alphasolid
