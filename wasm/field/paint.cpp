#include "field/paint.h"

#include "surface/split_edges.h"

namespace alphasolid {
namespace {

/// Refinement ends with the round that passes this. Viewers and printers struggle beyond it.
constexpr int kMostVertices = 400'000;
/// In the function's finest features there: a longer edge could step over a whole feature.
constexpr double kLongestPaintedEdge = 3;
/// Of the tolerance: what interpolation may add to the function's own error.
constexpr double kInterpolationShare = 0.4;

/// Those of the edges that some field cannot be interpolated along.
std::vector<Edge> too_coarse(std::vector<Edge> edges, const PaintedMesh& painted,
                             std::span<const FieldFunction> functions) {
  const std::vector<Vec3>& vertices = painted.tessellation.mesh.vertices;
  const auto length = [&](const Edge& e) { return (vertices[e[0]] - vertices[e[1]]).norm(); };
  double spacing = 1;
  for (const FieldFunction& function : functions) spacing = std::min(spacing, function.spacing);
  std::erase_if(edges, [&](const Edge& edge) { return length(edge) < spacing; });
  std::vector<Vec3> middles;
  middles.reserve(edges.size());
  for (const auto& [a, b] : edges) middles.emplace_back((vertices[a] + vertices[b]) / 2);

  Flags coarse(edges.size());
  for (int f = 0; f < count(functions); ++f) {
    const std::vector<FieldSpline::Value> exact = functions[f].at(middles);
    const std::vector<float>& values = painted.fields[f].values;
    const double allowed = kInterpolationShare * functions[f].tolerance + functions[f].noise;
    for (int e = 0; e < count(edges); ++e) {
      const double miss =
          std::abs(exact[e].value - (values[edges[e][0]] + values[edges[e][1]]) / 2);
      if (length(edges[e]) > kLongestPaintedEdge * exact[e].detail || miss > allowed) coarse[e] = 1;
    }
  }
  std::vector<Edge> found;
  for (int e = 0; e < count(edges); ++e)
    if (coarse[e]) found.push_back(edges[e]);
  return found;
}

void evaluate_from(int first, std::span<const FieldFunction> functions, PaintedMesh& painted) {
  const auto fresh = std::span(painted.tessellation.mesh.vertices).subspan(first);
  for (int f = 0; f < count(functions); ++f)
    for (const FieldSpline::Value& exact : functions[f].at(fresh))
      painted.fields[f].values.push_back(static_cast<float>(exact.value));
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
    const std::vector<Edge> splits = too_coarse(edges_from(mesh, first_fresh), painted, functions);
    if (splits.empty()) break;
    first_fresh = count(mesh.vertices);
    painted.tessellation = split_edges(painted.tessellation, splits);
    evaluate_from(first_fresh, functions, painted);
  }
  return painted;
}

}  // namespace alphasolid
