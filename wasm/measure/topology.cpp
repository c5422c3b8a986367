#include "measure/topology.h"

#include <algorithm>

#include "geometry/disjoint_sets.h"
#include "geometry/parallel.h"
#include "geometry/vertex_corners.h"

namespace alphasolid {
namespace {

struct Fan {
  bool single = false;
  int boundary_neighbour = -1;  // Where an open fan starts.
};

/// `link` holds the side of each triangle that faces the vertex.
Fan trace_fan(std::vector<Edge>& link, std::vector<int>& ends) {
  std::sort(link.begin(), link.end());
  ends.clear();
  for (const Edge& side : link) ends.push_back(side[1]);
  std::sort(ends.begin(), ends.end());
  if (std::adjacent_find(ends.begin(), ends.end()) != ends.end()) return {};

  Fan fan;
  for (const Edge& side : link)
    if (!std::binary_search(ends.begin(), ends.end(), side[0])) fan.boundary_neighbour = side[0];
  const int start = fan.boundary_neighbour >= 0 ? fan.boundary_neighbour : link[0][0];
  int steps = 0;
  for (int at = start; steps == 0 || at != start; ++steps) {
    const auto side = std::lower_bound(link.begin(), link.end(), Edge{at, -1});
    if (side == link.end() || (*side)[0] != at) break;
    at = (*side)[1];
  }
  fan.single = steps == count(link);
  return fan;
}

void gather_link(const Mesh& mesh, std::span<const int> corners, std::vector<Edge>& link) {
  link.clear();
  for (const int corner : corners)
    link.push_back({vertex_after(mesh, corner, 1), vertex_after(mesh, corner, 2)});
}

}  // namespace

Flags pinched_vertices(const Mesh& mesh) {
  const VertexCorners corners(mesh);
  Flags pinched(mesh.vertices.size());
  parallel_ranges(count(pinched), 2048, [&](int begin, int end) {
    std::vector<Edge> link;
    std::vector<int> ends;
    for (int v = begin; v < end; ++v) {
      gather_link(mesh, corners.at(v), link);
      pinched[v] = !link.empty() && !trace_fan(link, ends).single;
    }
  });
  return pinched;
}

Topology topology(const Mesh& mesh) {
  const VertexCorners corners(mesh);
  DisjointSets bodies(count(mesh.vertices));
  DisjointSets loops(count(mesh.vertices));
  Topology found;
  int vertices = 0, boundary_edges = 0;
  std::vector<Edge> link;
  std::vector<int> ends;
  for (int v = 0; v < count(mesh.vertices); ++v) {
    if (corners.at(v).empty()) continue;
    ++vertices;
    ++found.components;
    gather_link(mesh, corners.at(v), link);
    for (const auto& [next, last] : link) {
      if (bodies.unite(v, next)) --found.components;
      if (next == v) found.manifold = false;
    }
    const Fan fan = trace_fan(link, ends);
    if (!fan.single) found.manifold = false;
    if (fan.boundary_neighbour < 0) continue;
    ++boundary_edges;
    if (!loops.unite(v, fan.boundary_neighbour)) ++found.boundary_loops;
  }
  if (!found.manifold) return {.manifold = false, .components = found.components};

  const int edges = (3 * count(mesh.triangles) + boundary_edges) / 2;
  const int euler_characteristic = vertices - edges + count(mesh.triangles);
  found.genus = (2 * found.components - found.boundary_loops - euler_characteristic) / 2;
  return found;
}

}  // namespace alphasolid
