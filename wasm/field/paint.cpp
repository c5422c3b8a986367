#include "field/paint.h"

#include "geometry/parallel.h"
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
std::vector<HalfEdgeId> too_coarse(const HalfEdgeMesh& mesh, std::vector<HalfEdgeId> edges,
                                   const std::vector<Field>& painted,
                                   std::span<const FieldFunction> functions) {
  double spacing = 1;
  for (const FieldFunction& function : functions) spacing = std::min(spacing, function.spacing);
  std::erase_if(edges, [&](HalfEdgeId h) { return mesh.along(h).squaredNorm() < square(spacing); });
  Flags coarse(3 * mesh.face_slots());
  parallel_ranges(count(edges), 512, [&](int begin, int end) {
    std::vector<Vec3> middles(end - begin);
    for (int e = begin; e < end; ++e) middles[e - begin] = mesh.midpoint(edges[e]);
    const auto exact = values_at(functions, middles);
    for (int f = 0; f < count(functions); ++f) {
      const std::vector<float>& values = painted[f].values;
      const double allowed = kInterpolationShare * functions[f].tolerance + functions[f].noise;
      for (int e = begin; e < end; ++e) {
        const HalfEdgeId h = edges[e];
        const auto [value, detail] = exact[f][e - begin];
        const double miss = std::abs(value - (values[mesh.from(h)] + values[mesh.to(h)]) / 2);
        if (mesh.along(h).squaredNorm() > square(kLongestPaintedEdge * detail) || miss > allowed)
          coarse[h] = 1;
      }
    }
  });
  std::erase_if(edges, [&](HalfEdgeId h) { return !coarse[h]; });
  return edges;
}

void evaluate_from(int first, std::span<const FieldFunction> functions, PaintedMesh& painted) {
  const auto exact =
      values_at(functions, std::span(painted.tessellation.mesh.vertices).subspan(first));
  for (int f = 0; f < count(functions); ++f)
    for (const auto& [value, detail] : exact[f])
      painted.fields[f].values.push_back(static_cast<float>(value));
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
    const HalfEdgeMesh linked(mesh);
    const std::vector<HalfEdgeId> splits =
        too_coarse(linked, edges_from(linked, first_fresh), painted.fields, functions);
    if (splits.empty()) break;
    first_fresh = count(mesh.vertices);
    painted.tessellation = split_edges(painted.tessellation, linked, splits);
    evaluate_from(first_fresh, functions, painted);
  }
  return painted;
}

}  // namespace alphasolid
