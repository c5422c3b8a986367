#include "surface/split_edges.h"

#include <algorithm>
#include <set>

#include "geometry/vertex_corners.h"

namespace alphasolid {
namespace {

Edge sorted_edge(int a, int b) { return {std::min(a, b), std::max(a, b)}; }

bool is_shorter(const Mesh& mesh, const Edge& a, const Edge& b) {
  const auto length = [&](const Edge& e) {
    return (mesh.vertices[e[0]] - mesh.vertices[e[1]]).squaredNorm();
  };
  return std::pair(length(a), a) < std::pair(length(b), b);
}

/// The edges that a round splits, in rising order. Their midpoints are numbered in the same order.
struct Splits {
  std::vector<Edge> edges;
  int first_vertex = 0;

  /// Negative if the edge stays whole.
  int midpoint(int a, int b) const {
    const auto found = std::lower_bound(edges.begin(), edges.end(), sorted_edge(a, b));
    if (found == edges.end() || *found != sorted_edge(a, b)) return -1;
    return first_vertex + static_cast<int>(found - edges.begin());
  }
};

/// Adds the longest side of each triangle that has a split side (Rivara 1984). Without that,
/// triangles could get ever thinner and never smaller.
void add_longest_sides(const Mesh& mesh, std::vector<Edge>& edges) {
  const VertexCorners corners(mesh);
  std::set<Edge> all(edges.begin(), edges.end());
  while (!edges.empty()) {
    const Edge edge = edges.back();
    edges.pop_back();
    for (const int corner : corners.at(edge[0])) {
      const int next = vertex_after(mesh, corner, 1), last = vertex_after(mesh, corner, 2);
      if (next != edge[1] && last != edge[1]) continue;
      const Edge longest = std::max(
          {sorted_edge(edge[0], next), sorted_edge(next, last), sorted_edge(last, edge[0])},
          [&](const Edge& a, const Edge& b) { return is_shorter(mesh, a, b); });
      if (all.insert(longest).second) edges.push_back(longest);
    }
  }
  edges.assign(all.begin(), all.end());
}

struct Corner {
  int vertex;
  Vec3f normal;
};

/// Cuts from the longest split side to the corner opposite, and goes on in both halves.
void split_triangle(const std::array<Corner, 3>& corners, int patch, const Splits& splits,
                    Tessellation& into) {
  const auto edge = [&](int k) {
    return sorted_edge(corners[k].vertex, corners[(k + 1) % 3].vertex);
  };
  int side = -1, middle = -1;
  for (int k = 0; k < 3; ++k) {
    const int midpoint = splits.midpoint(edge(k)[0], edge(k)[1]);
    if (midpoint < 0 || (side >= 0 && is_shorter(into.mesh, edge(k), edge(side)))) continue;
    side = k;
    middle = midpoint;
  }
  if (side < 0) {
    into.mesh.triangles.push_back({corners[0].vertex, corners[1].vertex, corners[2].vertex});
    into.normals.push_back({corners[0].normal, corners[1].normal, corners[2].normal});
    return into.patches.push_back(patch);
  }
  const Corner &from = corners[side], &to = corners[(side + 1) % 3],
               &apex = corners[(side + 2) % 3];
  const Corner cut{middle, (from.normal + to.normal).normalized()};
  split_triangle({from, cut, apex}, patch, splits, into);
  split_triangle({cut, to, apex}, patch, splits, into);
}

}  // namespace

std::vector<Edge> edges_from(const Mesh& mesh, int first_vertex) {
  std::vector<Edge> edges;
  for (const Triangle& triangle : mesh.triangles)
    for (int k = 0; k < 3; ++k)
      if (const Edge edge = sorted_edge(triangle[k], triangle[(k + 1) % 3]);
          edge[1] >= first_vertex)
        edges.push_back(edge);
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

Tessellation split_edges(const Tessellation& coarse, std::vector<Edge> edges) {
  add_longest_sides(coarse.mesh, edges);
  const Splits splits{std::move(edges), count(coarse.mesh.vertices)};
  Tessellation fine{.mesh = {.vertices = coarse.mesh.vertices}};
  for (const auto& [a, b] : splits.edges)
    fine.mesh.vertices.emplace_back((coarse.mesh.vertices[a] + coarse.mesh.vertices[b]) / 2);
  for (int t = 0; t < count(coarse.mesh.triangles); ++t) {
    std::array<Corner, 3> corners{};
    for (int k = 0; k < 3; ++k)
      corners[k] = {coarse.mesh.triangles[t][k],
                    coarse.normals.empty() ? Vec3f::UnitZ() : coarse.normals[t][k]};
    split_triangle(corners, coarse.patches.empty() ? 0 : coarse.patches[t], splits, fine);
  }
  if (coarse.normals.empty()) fine.normals = {};
  if (coarse.patches.empty()) fine.patches = {};
  for (const auto& [a, b] : coarse.sharp_edges) {
    const int middle = splits.midpoint(a, b);
    fine.sharp_edges.push_back({a, middle < 0 ? b : middle});
    if (middle >= 0) fine.sharp_edges.push_back({middle, b});
  }
  return fine;
}

}  // namespace alphasolid
