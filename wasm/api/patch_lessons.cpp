// The tour's steps about A-patches. The other end is web/worker/lessons.ts.
#include <algorithm>
#include <iterator>

#include "apatch/apatch.h"
#include "api/lesson.h"
#include "api/view.h"
#include "geometry/triangle.h"
#include "tour/zero_set.h"

namespace alphasolid::api {
namespace {

constexpr int kCellsInWedge = 4;

const APatchSurface& patches_of(const Model& model) {
  return dynamic_cast<const APatchSurface&>(*model.surface);
}

Json view_hull(Call& call) {
  const Model& model = call.pipeline().model(settings_of(call), call);
  const APatchSurface& surface = patches_of(model);
  const Tessellation& fine = surface.tessellation();
  const HalfEdgeMesh& base = surface.net().mesh;
  const double value = value_of(call, 0.35);
  ExplodedCells exploded(fine.mesh.vertices, value);
  std::array<int, 2> cells{};  // Over the faces, and over the edges.
  for (const FaceId face : base.faces()) {
    for (int k = 0; k < 3 * kCellsInWedge; ++k) {
      const HalfEdgeId wedge = side_of(face, k / kCellsInWedge);
      const int cell = kCellsInWedge * wedge + k % kCellsInWedge;
      const int over_edge = SimplicialHull::is_edge_cell(cell) ? 1 : 0;
      if (over_edge != 0 && base.sharp(wedge)) continue;
      exploded.add(surface.hull().cells()[cell].corners, over_edge);
      ++cells[over_edge];
    }
  }

  const View view(call, model.frame);
  Json hull = view.mesh(exploded.mesh());
  hull["filled"] = call.give(Flags(exploded.tags().begin(), exploded.tags().end()));
  return {{"hull", hull},
          {"surface", view.tessellation(fine)},
          {"faceCells", cells[0]},
          {"edgeCells", cells[1]},
          {"value", value}};
}

/// Of the patches that face the page's first camera: a curved one, in a well-shaped cell.
int plainest_patch(const APatchSurface& surface) {
  const Vec3 to_eye(1, -1, 1);
  const Tessellation& fine = surface.tessellation();
  std::vector<double> seen(surface.hull().cells().size());
  for (int t = 0; t < count(fine.patches); ++t) {
    const auto& [a, b, c, apex] = surface.hull().cells()[fine.patches[t]].corners;
    if (SimplicialHull::is_edge_cell(fine.patches[t])) continue;
    seen[fine.patches[t]] += fine.mesh.area_normal(t).dot(to_eye) * shape_quality({a, b, c}) *
                             shape_quality({a, b, apex}) *
                             (fine.normals[t][0] - fine.normals[t][1]).norm();
  }
  return static_cast<int>(std::max_element(seen.begin(), seen.end()) - seen.begin());
}

/// Two ordinates are joined if they share two of their three corners.
std::vector<Edge> control_net_edges() {
  std::vector<Edge> edges;
  for (int a = 0; a < count(kOrdinateCorners); ++a)
    for (int b = a + 1; b < count(kOrdinateCorners); ++b) {
      std::vector<int> shared;
      std::set_intersection(kOrdinateCorners[a].begin(), kOrdinateCorners[a].end(),
                            kOrdinateCorners[b].begin(), kOrdinateCorners[b].end(),
                            std::back_inserter(shared));
      if (shared.size() == 2) edges.push_back({a, b});
    }
  return edges;
}

/// The slider takes the ordinate at the apex through zero, where the patch gets a second sheet.
Json view_patch(Call& call) {
  constexpr int kApex = 3;
  const Model& model = call.pipeline().model(settings_of(call), call);
  const APatchSurface& surface = patches_of(model);
  const std::vector<int>& holding = surface.tessellation().patches;
  int picked = call.request().value("patch", -1);
  if (std::find(holding.begin(), holding.end(), picked) == holding.end())
    picked = plainest_patch(surface);
  HullCell cell = surface.hull().cells()[picked];
  const double value = std::clamp(value_of(call, 0), 0.0, 1.0);
  cell.cubic(kApex, kApex, kApex) *= 1 - 3 * value;
  std::vector<Vec3> places;
  places.reserve(kOrdinateCorners.size());
  for (const auto& [i, j, k] : kOrdinateCorners)
    places.emplace_back((cell.corners[i] + cell.corners[j] + cell.corners[k]) / 3);

  const auto sheets = std::make_shared<Tessellation>(zero_set(cell));
  call.keep(sheets);
  const View view(call, model.frame);
  const std::vector<Edge> cell_edges = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};
  const Ordinates& ordinates = cell.cubic.ordinates;
  return {{"surface", view.tessellation(surface.tessellation())},
          {"sheets", view.tessellation(*sheets)},
          {"cell", view.lines(cell.corners, cell_edges)},
          {"net", view.lines(places, control_net_edges())},
          {"ordinates", call.give(std::vector<double>(ordinates.begin(), ordinates.end()))},
          {"patch", picked},
          {"value", value}};
}

const Export kHull("lesson hull", view_hull);
const Export kPatch("lesson patch", view_patch);

}  // namespace
}  // namespace alphasolid::api
