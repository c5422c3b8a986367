// What the page draws. The other end is shared/stages/views.ts.
#include "api/view.h"

#include <algorithm>
#include <limits>

#include "api/result.h"
#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "geometry/search/triangle_tree.h"
#include "implicit/implicit.h"
#include "inspect/upright.h"
#include "subdivision/subdivision.h"

namespace alphasolid::api {
namespace {

Json lend_fields(std::span<const Field> fields) {
  Json list = Json::array();
  for (const auto& [name, values] : fields)
    list.push_back({{"name", name}, {"values", Call::lend(values.data(), values.size())}});
  return list;
}

/// A frame round the bulk of the points, which a few far strays do not shrink to a dot.
Json frame_view(Call& call) {
  if (!call.pipeline().has_scan()) return to_json(call.pipeline().frame({}, call));
  constexpr int kMostSampled = 20'000;
  constexpr double kShareLeftOut = 0.01;
  const std::vector<Vec3>& points = call.pipeline().scan().points;
  Box bulk;
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double> values;
    for (int i = 0; i < count(points); i += 1 + count(points) / kMostSampled)
      values.push_back(points[i][axis]);
    bulk.min()[axis] = quantile(values, kShareLeftOut);
    bulk.max()[axis] = quantile(values, 1 - kShareLeftOut);
  }
  const double diagonal = bulk.diagonal().norm();
  return to_json(Frame{bulk.center(), diagonal > 0 ? diagonal : 1});
}

Json view_points(Call& call) {
  const Scan& scan = call.pipeline().scan();
  return {{"positions", View(call).positions(scan.points)}, {"fields", lend_fields(scan.fields)}};
}

Json find_up(Call& call) {
  const std::optional<Vec3> up = inspect::upward_direction(call.pipeline().scan());
  return up ? Json{{"up", to_json(*up)}} : Json::object();
}

/// A triangle of a later stage counts as filled if the nearest one of the solid does.
Flags filled_triangles(const Result& result, const Solid& solid) {
  const Mesh& mesh = *result.mesh;
  if (&mesh == &solid.mesh) return solid.filled;
  const TriangleTree tree(solid.mesh);
  Flags filled(mesh.triangles.size());
  parallel_for(count(filled), [&](int t) {
    const Vec3 centre = point_at(mesh.corners(t), Vec3::Constant(1.0 / 3));
    filled[t] = result.is_cap(t) ? 0 : solid.filled[tree.nearest(centre).triangle];
  });
  return filled;
}

/// The control mesh or the tetrahedra, for the methods that have one.
void add_cage(const Surface& surface, const View& view, Json& shown) {
  if (const auto* implicit = dynamic_cast<const ImplicitSurface*>(&surface)) {
    const auto [vertices, edges] = implicit->wireframe();
    shown["cage"] = view.lines(vertices, edges);
  }
  if (const auto* subdivision = dynamic_cast<const SubdivisionSurface*>(&surface)) {
    const Mesh control = subdivision->control_mesh();
    std::vector<Edge> edges;
    for (const auto& [a, b, c] : control.triangles)
      edges.insert(edges.end(), {{a, b}, {b, c}, {c, a}});
    shown["cage"] = view.lines(control.vertices, edges);
  }
}

Json view_mesh(Call& call) {
  const bool is_surface = stage_of(call) == Stage::kSurface;
  const bool with_fields = call.request().value("withFields", is_surface);
  const Result result(call, with_fields ? Result::Fields::kWith : Result::Fields::kWithout);
  const View view(call, result.frame);
  Json shown = view.mesh(*result.mesh);
  shown["sharpEdges"] = view.edges(result.sharp_edges);
  shown["fields"] = lend_fields(result.fields);
  if (is_surface) add_cage(*call.pipeline().model(settings_of(call), call).surface, view, shown);
  if (!result.normals.empty())
    shown["normals"] = Call::lend(result.normals[0][0].data(), 9 * result.normals.size());
  if (!result.patches.empty())
    shown["patches"] = Call::lend(result.patches.data(), result.patches.size());
  if (call.pipeline().has_scan()) {
    const Solid& solid = call.pipeline().solid(settings_of(call), call);
    if (std::find(solid.filled.begin(), solid.filled.end(), 1) != solid.filled.end())
      shown["filled"] = call.give(filled_triangles(result, solid));
  }
  return shown;
}

const Export kFrameView("frameView", frame_view);
const Export kFindUp("findUp", find_up);
const Export kViewPoints("viewPoints", view_points);
const Export kViewMesh("viewMesh", view_mesh);

}  // namespace

std::vector<float> in_scan_order(const std::vector<float>& lengths, const CleanScan& scan,
                                 const Call& call) {
  std::vector<float> ordered(call.pipeline().scan().points.size(),
                             std::numeric_limits<float>::quiet_NaN());
  for (int i = 0; i < count(lengths); ++i)
    ordered[scan.sources[i]] = lengths[i] * static_cast<float>(scan.frame.diameter);
  return ordered;
}

}  // namespace alphasolid::api
