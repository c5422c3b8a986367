// The tour's steps about A-patches. The other end is web/worker/lessons.ts.
#include <algorithm>
#include <iterator>
#include <set>

#include "apatch/apatch.h"
#include "api/lesson.h"
#include "api/view.h"

namespace alphasolid::api {
namespace {

const APatchSurface& patches_of(const Model& model) {
  return dynamic_cast<const APatchSurface&>(*model.surface);
}

Json view_hull(Call& call) {
  const Model& model = call.pipeline().model(settings_of(call), call);
  const Tessellation& fine = model.surface->tessellation();
  const std::set<int> holding(fine.patches.begin(), fine.patches.end());
  const double value = value_of(call, 0.4);
  ExplodedCells exploded(fine.mesh.vertices, value);
  for (const int cell : holding)
    exploded.add(patches_of(model).hull().cells()[cell].corners,
                 SimplicialHull::is_edge_cell(cell) ? 1 : 0);

  const View view(call, model.frame);
  Json hull = view.mesh(exploded.mesh());
  hull["filled"] = call.give(Flags(exploded.tags().begin(), exploded.tags().end()));
  return {{"hull", hull},
          {"surface", view.tessellation(fine)},
          {"cells", holding.size()},
          {"value", value}};
}

/// The patch that shows most curvature to the page's first camera.
int plainest_patch(const APatchSurface& surface) {
  const Vec3 to_eye(1, -1, 1);
  const Tessellation& fine = surface.tessellation();
  std::vector<double> seen(surface.hull().cells().size());
  for (int t = 0; t < count(fine.patches); ++t)
    seen[fine.patches[t]] +=
        fine.mesh.area_normal(t).dot(to_eye) * (fine.normals[t][0] - fine.normals[t][1]).norm();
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

Json view_patch(Call& call) {
  const Model& model = call.pipeline().model(settings_of(call), call);
  const APatchSurface& surface = patches_of(model);
  const int picked = static_cast<int>(value_of(call, plainest_patch(surface)));
  const auto& [corners, coordinates, cubic] = surface.hull().cells().at(picked);
  std::vector<Vec3> places;
  places.reserve(kOrdinateCorners.size());
  for (const auto& [i, j, k] : kOrdinateCorners)
    places.emplace_back((corners[i] + corners[j] + corners[k]) / 3);
  Flags on_patch;
  for (const int patch : surface.tessellation().patches)
    on_patch.push_back(patch == picked ? 1 : 0);

  const View view(call, model.frame);
  Json shown = view.tessellation(surface.tessellation());
  shown["filled"] = call.give(std::move(on_patch));
  const std::vector<Edge> cell_edges = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};
  return {{"surface", shown},
          {"cell", view.lines(corners, cell_edges)},
          {"net", view.lines(places, control_net_edges())},
          {"ordinates", Call::lend(cubic.ordinates.data(), kOrdinateCorners.size())},
          {"value", picked}};
}

const Export kHull("lesson hull", view_hull);
const Export kPatch("lesson patch", view_patch);

}  // namespace
}  // namespace alphasolid::api
