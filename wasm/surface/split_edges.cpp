#include "surface/split_edges.h"

#include <algorithm>
#include <utility>

namespace alphasolid {
namespace {

/// Orders the edges by length, and the same way from both sides.
std::pair<double, Edge> length_of(const std::vector<Vec3>& vertices, int a, int b) {
  return {(vertices[a] - vertices[b]).squaredNorm(), {std::min(a, b), std::max(a, b)}};
}

/// Both halves of these edges, and of the longest side of each triangle that has a split side
/// (Rivara 1984). Without those, triangles could get ever thinner and never smaller.
Flags with_longest_sides(const HalfEdgeMesh& mesh, const std::vector<Vec3>& vertices,
                         std::vector<HalfEdgeId> edges) {
  const auto is_shorter = [&](HalfEdgeId a, HalfEdgeId b) {
    return length_of(vertices, mesh.from(a), mesh.to(a)) <
           length_of(vertices, mesh.from(b), mesh.to(b));
  };
  Flags split(3 * mesh.face_slots());
  while (!edges.empty()) {
    const HalfEdgeId edge = edges.back();
    edges.pop_back();
    for (const HalfEdgeId h : {edge, mesh.twin(edge)})
      if (h.valid() && std::exchange(split[h], 1) == 0)
        edges.push_back(std::max({h, next(h), previous(h)}, is_shorter));
  }
  return split;
}

struct Corner {
  int vertex;
  int midpoint;  // Of the side that leaves it. Negative if that stays whole.
  Vec3f normal;
};

/// Cuts from the longest split side to the corner opposite, and goes on in both halves.
void split_triangle(const std::array<Corner, 3>& corners, int patch, Tessellation& into) {
  const auto length = [&](int k) {
    return length_of(into.mesh.vertices, corners[k].vertex, corners[(k + 1) % 3].vertex);
  };
  int side = -1;
  for (int k = 0; k < 3; ++k)
    if (corners[k].midpoint >= 0 && (side < 0 || length(side) < length(k))) side = k;
  if (side < 0) {
    into.mesh.triangles.push_back({corners[0].vertex, corners[1].vertex, corners[2].vertex});
    into.normals.push_back({corners[0].normal, corners[1].normal, corners[2].normal});
    return into.patches.push_back(patch);
  }
  const Corner &from = corners[side], &to = corners[(side + 1) % 3],
               &apex = corners[(side + 2) % 3];
  const Corner cut{from.midpoint, -1, (from.normal + to.normal).normalized()};
  split_triangle({Corner{from.vertex, -1, from.normal}, cut, apex}, patch, into);
  split_triangle({cut, to, Corner{apex.vertex, -1, apex.normal}}, patch, into);
}

}  // namespace

std::vector<HalfEdgeId> edges_from(const HalfEdgeMesh& mesh, int first_vertex) {
  std::vector<HalfEdgeId> edges = mesh.edges();
  std::erase_if(edges,
                [&](HalfEdgeId h) { return std::max(mesh.from(h), mesh.to(h)) < first_vertex; });
  return edges;
}

Tessellation split_edges(const Tessellation& coarse, const HalfEdgeMesh& linked,
                         std::vector<HalfEdgeId> edges) {
  const Flags split = with_longest_sides(linked, coarse.mesh.vertices, std::move(edges));
  Tessellation fine{.mesh = {.vertices = coarse.mesh.vertices}};
  std::vector<int> midpoints(split.size(), -1);
  for (const HalfEdgeId h : linked.edges()) {
    if (!split[h]) continue;
    midpoints[h] = count(fine.mesh.vertices);
    if (!linked.on_boundary(h)) midpoints[linked.twin(h)] = midpoints[h];
    fine.mesh.vertices.push_back(linked.midpoint(h));
  }
  const std::size_t triangles =
      coarse.mesh.triangles.size() + std::count(split.begin(), split.end(), 1);
  fine.mesh.triangles.reserve(triangles);
  fine.normals.reserve(triangles);
  fine.patches.reserve(triangles);
  for (int t = 0; t < count(coarse.mesh.triangles); ++t) {
    std::array<Corner, 3> corners{};
    for (int k = 0; k < 3; ++k)
      corners[k] = {coarse.mesh.triangles[t][k], midpoints[3 * t + k],
                    coarse.normals.empty() ? Vec3f::UnitZ() : coarse.normals[t][k]};
    split_triangle(corners, coarse.patches.empty() ? 0 : coarse.patches[t], fine);
  }
  if (coarse.normals.empty()) fine.normals = {};
  if (coarse.patches.empty()) fine.patches = {};
  for (const auto& [a, b] : coarse.sharp_edges) {
    const HalfEdgeId h = linked.find_edge(VertexId(a), VertexId(b));
    const int middle = h.valid() ? midpoints[h] : -1;
    fine.sharp_edges.push_back({a, middle < 0 ? b : middle});
    if (middle >= 0) fine.sharp_edges.push_back({middle, b});
  }
  return fine;
}

}  // namespace alphasolid
