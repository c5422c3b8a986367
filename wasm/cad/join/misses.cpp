#include "cad/join/misses.h"

#include <algorithm>

#include "geometry/parallel.h"

namespace alphasolid::cad {
namespace {

/// The vertices of `from` that are farther than `reach` from `to`.
Flags far_vertices(const Mesh& from, const TriangleTree& to, double reach) {
  Flags far(from.vertices.size());
  parallel_ranges(count(far), 1024, [&](int begin, int end) {
    Foot foot;
    for (int v = begin; v < end; ++v) {
      foot = to.nearest(from.vertices[v], foot.triangle, reach);
      far[v] = foot.squared_distance > square(reach);
    }
  });
  return far;
}

/// The ends of the sides that two triangles use the same way, or one alone in a `closed` mesh.
void flag_bad_sides(const Mesh& mesh, bool closed, Flags& flags) {
  std::vector<Edge> sides;
  for (const auto& [a, b, c] : mesh.triangles) sides.insert(sides.end(), {{a, b}, {b, c}, {c, a}});
  std::sort(sides.begin(), sides.end());
  for (int k = 1; k < count(sides); ++k)
    if (sides[k] == sides[k - 1] ||
        (closed && !std::binary_search(sides.begin(), sides.end(), Edge{sides[k][1], sides[k][0]})))
      flags[sides[k][0]] = 1;
}

}  // namespace

std::vector<Fault> MissFinder::find(const LabelledMesh& plan, const BorderGraph& graph,
                                    const Tessellation& faces) const {
  // A mesh through the points cuts off the corners that no point lies on.
  constexpr double kCutCorner = 3;  // In spacings.
  // So few over a primitive are flying points, which are counted and not chased.
  constexpr int kStrays = 8;
  std::vector<Fault> faults;
  const Flags missed = far_vertices(solid_.mesh, TriangleTree(faces.mesh), tolerance_);
  // The solid's vertices are the plan's first.
  std::vector<int> is_missed(missed.begin(), missed.end());
  is_missed.resize(plan.labels.size());
  const auto is_amid_primitives = [&](int v) {
    const SmallVector<VertexId> around = plan.neighbours(v);
    return std::all_of(around.begin(), around.end(),
                       [&](int w) { return plan.primitive(plan.labels[w]) != nullptr; });
  };
  for (const Vertices& bump : regions_of(is_missed, [&](int v) { return plan.neighbours(v); })) {
    const bool are_strays =
        count(bump) <= kStrays && std::all_of(bump.begin(), bump.end(), is_amid_primitives);
    if (is_missed[bump[0]] == 0 || are_strays) continue;
    for (const int v : bump) faults.push_back({Fault::kMiss, graph.region_of[v], plan.position(v)});
  }
  Flags stray = far_vertices(faces.mesh, tree_, tolerance_ + kCutCorner * plan.spacing);
  flag_bad_sides(faces.mesh, std::count(plan.labels.begin(), plan.labels.end(), kOutside) == 0,
                 stray);
  for (int t = 0; t < count(faces.patches); ++t)
    for (const int v : faces.mesh.triangles[t])
      if (std::exchange(stray[v], 0) != 0)
        faults.push_back({Fault::kMiss, faces.patches[t], faces.mesh.vertices[v]});
  return faults;
}

}  // namespace alphasolid::cad
