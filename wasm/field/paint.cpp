#include "field/paint.h"

#include "geometry/parallel.h"
#include "surface/split_edges.h"

namespace alphasolid {
namespace {

/// Refinement ends with the round that passes this. Viewers and printers struggle beyond it.
constexpr int kMostVertices = 400'000;
/// In steps of the finest level that is there: a longer edge could step over a whole feature.
constexpr double kLongestEdge = 3;
/// Of the tolerance: what interpolation may add to the function's own error.
constexpr double kInterpolationShare = 0.4;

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
    const std::vector<Edge> edges = edges_from(mesh, first_fresh);
    Flags coarse(edges.size());
    parallel_for(count(edges),
                 [&](int e) { coarse[e] = is_too_coarse(edges[e], painted, functions); });
    std::vector<Edge> splits;
    for (int e = 0; e < count(edges); ++e)
      if (coarse[e]) splits.push_back(edges[e]);
    if (splits.empty()) break;
    first_fresh = count(mesh.vertices);
    painted.tessellation = split_edges(painted.tessellation, splits);
    evaluate_from(first_fresh, functions, painted);
  }
  return painted;
}

}  // namespace alphasolid
