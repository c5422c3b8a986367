#include "field/paint.h"

#include <algorithm>
#include <set>

#include "geometry/parallel.h"
#include "geometry/vertex_corners.h"

namespace alphasolid {
namespace {

/// Refinement ends with the round that passes this. Viewers and printers struggle beyond it.
constexpr int kMostVertices = 400'000;
/// In steps of the finest level that is there: a longer edge could step over a whole feature.
constexpr double kLongestEdge = 3;
/// Of the tolerance: what interpolation may add to the function's own error.
constexpr double kInterpolationShare = 0.4;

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

/// Those with an end from `first_fresh` on. The others have been judged.
std::vector<Edge> fresh_edges(const Mesh& mesh, int first_fresh) {
  std::vector<Edge> edges;
  for (const Triangle& triangle : mesh.triangles)
    for (int k = 0; k < 3; ++k)
      if (const Edge edge = sorted_edge(triangle[k], triangle[(k + 1) % 3]); edge[1] >= first_fresh)
        edges.push_back(edge);
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

bool is_too_coarse(const Edge& edge, const PaintedMesh& painted,
                   std::span<const FieldFunction> functions) {
  const Vec3& a = painted.tessellation.mesh.vertices[edge[0]];
  const Vec3& b = painted.tessellation.mesh.vertices[edge[1]];
  const double length = (b - a).norm();
  for (int f = 0; f < count(functions); ++f) {
    const auto [value, detail] = functions[f].at((a + b) / 2);
    if (length < functions[f].spacing) continue;
    const std::vector<float>& values = painted.fields[f].values;
    const double miss = std::abs(value - (values[edge[0]] + values[edge[1]]) / 2);
    const double allowed = kInterpolationShare * functions[f].tolerance + functions[f].noise;
    if (length > kLongestEdge * detail || miss > allowed) return true;
  }
  return false;
}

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

Tessellation split_edges(const Tessellation& coarse, const Splits& splits) {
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

void evaluate_from(int first, std::span<const FieldFunction> functions, PaintedMesh& painted) {
  const std::vector<Vec3>& vertices = painted.tessellation.mesh.vertices;
  for (int f = 0; f < count(functions); ++f) {
    std::vector<float>& values = painted.fields[f].values;
    values.resize(vertices.size());
    parallel_for(count(vertices) - first, [&](int k) {
      values[first + k] = static_cast<float>(functions[f].at(vertices[first + k]).value);
    });
  }
}

}  // namespace

PaintedMesh paint_vertices(Tessellation plain, std::span<const FieldFunction> functions) {
  PaintedMesh painted{.tessellation = std::move(plain)};
  for (const FieldFunction& function : functions) painted.fields.push_back({function.name, {}});
  evaluate_from(0, functions, painted);
  return painted;
}

PaintedMesh paint(Tessellation plain, std::span<const FieldFunction> functions,
                  Progress& progress) {
  PaintedMesh painted = paint_vertices(std::move(plain), functions);
  const Mesh& mesh = painted.tessellation.mesh;
  for (int first_fresh = 0; count(mesh.vertices) <= kMostVertices;) {
    progress.report("Painting the mesh", 1.0 * count(mesh.vertices) / kMostVertices);
    const std::vector<Edge> edges = fresh_edges(mesh, first_fresh);
    Flags coarse(edges.size());
    parallel_for(count(edges),
                 [&](int e) { coarse[e] = is_too_coarse(edges[e], painted, functions); });
    Splits splits{.first_vertex = count(mesh.vertices)};
    for (int e = 0; e < count(edges); ++e)
      if (coarse[e]) splits.edges.push_back(edges[e]);
    if (splits.edges.empty()) break;
    add_longest_sides(mesh, splits.edges);
    first_fresh = splits.first_vertex;
    painted.tessellation = split_edges(painted.tessellation, splits);
    evaluate_from(first_fresh, functions, painted);
  }
  return painted;
}

}  // namespace alphasolid
