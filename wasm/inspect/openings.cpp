#include "inspect/openings.h"

#include <algorithm>
#include <map>

#include "geometry/disjoint_sets.h"
#include "geometry/vertex_corners.h"

namespace alphasolid::inspect {

std::vector<Vec3> opening_places(const Mesh& mesh) {
  const VertexCorners corners(mesh);
  std::vector<Edge> rim_edges;
  DisjointSets loops(count(mesh.vertices));
  for (int corner = 0; corner < 3 * count(mesh.triangles); ++corner) {
    const int from = vertex_after(mesh, corner, 0), to = vertex_after(mesh, corner, 1);
    const auto leads_back = [&](int other) { return vertex_after(mesh, other, 1) == from; };
    if (std::any_of(corners.at(to).begin(), corners.at(to).end(), leads_back)) continue;
    rim_edges.push_back({from, to});
    loops.unite(from, to);
  }

  struct Rim {
    double length = 0;
    Vec3 moment = Vec3::Zero();
  };
  std::map<int, Rim> by_loop;
  for (const auto& [from, to] : rim_edges) {
    const double length = (mesh.vertices[to] - mesh.vertices[from]).norm();
    Rim& rim = by_loop[loops.find(from)];
    rim.length += length;
    rim.moment += length * (mesh.vertices[from] + mesh.vertices[to]) / 2;
  }
  std::multimap<double, Vec3, std::greater<>> by_length;
  for (const auto& [loop, rim] : by_loop) by_length.emplace(rim.length, rim.moment / rim.length);
  std::vector<Vec3> places;
  places.reserve(by_length.size());
  for (const auto& [length, place] : by_length) places.push_back(place);
  return places;
}

}  // namespace alphasolid::inspect
