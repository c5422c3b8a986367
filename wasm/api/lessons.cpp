// The tour's steps up to the reduced mesh, and the implicit one. The other end is
// web/worker/lessons.ts.
#include <algorithm>
#include <cmath>

#include "api/lesson.h"
#include "api/view.h"
#include "geometry/points/subsample.h"
#include "geometry/search/point_tree.h"
#include "implicit/implicit.h"
#include "solid/cells/alpha_family.h"
#include "tour/roughened.h"
#include "tour/sparse_family.h"

namespace alphasolid::api {
namespace {

/// Kept from call to call, so that a slider follows at once.
const SparseFamily& sparse_family(Call& call, const Settings& settings) {
  static Memo<std::vector<Vec3>, SparseFamily> last;
  const Samples& samples = call.pipeline().cleaned(settings, call).samples;
  return last.get(samples.points, [&] { return sparse_family_of(samples); });
}

/// The scan with noise added, and what the cleaning makes of that.
Json view_noise(Call& call) {
  constexpr double kMostNoise = 0.008;  // In diameters.
  const CleanScan& own = call.pipeline().cleaned(settings_of(call), call);
  const double value = std::clamp(value_of(call, 0.4), 0.0, 1.0);
  const Scan rough = roughened(own.points, value * kMostNoise);
  CleanScan found = clean(rough, {}, call);
  for (Vec3& point : found.samples.points) point = found.frame.to_scan(point);
  const View view(call, own.frame);
  return {{"raw", view.positions(rough.points)},
          {"strays", view.positions(picked(rough.points, found.strays))},
          {"denoised", view.positions(found.samples.points)},
          {"added", value * kMostNoise * own.frame.diameter},
          {"measured", found.noise * found.frame.diameter * own.frame.diameter},
          {"value", value}};
}

Json view_delaunay(Call& call) {
  const Settings settings = settings_of(call);
  const Frame& frame = call.pipeline().cleaned(settings, call).frame;
  const Triangulation& cells = sparse_family(call, settings).family.triangulation();
  const double value = value_of(call, 0.5);
  ExplodedCells exploded(cells.points, value);
  for (int cell = 0; cell < count(cells.cells); ++cell) {
    const auto& [a, b, c, d] = cells.cells[cell].vertices;
    exploded.add({cells.points[a], cells.points[b], cells.points[c], cells.points[d]}, cell);
  }
  const View view(call, frame);
  Json mesh = view.mesh(exploded.mesh());
  mesh["patches"] = call.give(exploded.tags());
  return {{"mesh", mesh},
          {"points", view.positions(cells.points)},
          {"cells", cells.cells.size()},
          {"value", value}};
}

/// The slider is logarithmic, from a probe that fits between the points to the convex hull's.
Json view_alpha_shape(Call& call) {
  constexpr double kSmallestRadius = 0.002;
  constexpr double kLargestFiniteRadius = 4;
  const Settings settings = settings_of(call);
  const Frame& frame = call.pipeline().cleaned(settings, call).frame;
  const auto& [samples, family, sealing] = sparse_family(call, settings);
  const double span = std::log(kLargestFiniteRadius / kSmallestRadius);
  const double mark = std::clamp(std::log(sealing / kSmallestRadius) / span, 0.0, 1.0);
  const double value = value_of(call, mark);
  const double radius =
      value < 1 ? kSmallestRadius * std::exp(value * span) : family.largest_radius();
  const View view(call, frame);
  return {{"mesh", view.mesh(family.shape(radius))},
          {"points", view.positions(family.triangulation().points)},
          {"radius", radius * frame.diameter},
          {"mark", mark},
          {"value", value}};
}

Json view_sculpturing(Call& call) {
  const Settings settings = settings_of(call);
  const Frame& frame = call.pipeline().cleaned(settings, call).frame;
  const bool after = value_of(call, 0) > 0;
  const SparseFamily& sparse = sparse_family(call, settings);
  CleanScan few;
  few.samples = sparse.samples;
  few.samples.pitch = few.samples.spacing;
  few.samples.noise.resize(few.samples.points.size());
  const Solid solid = solid_boundary(
      few, {.holes = Holes::kFill, .alpha = sparse.sealing_radius, .sculpt = after}, call);
  const PointTree corners(solid.mesh.vertices);
  std::vector<Vec3> buried = sparse.samples.points;
  std::erase_if(buried, [&](const Vec3& point) {
    return corners.nearest(point).squared_distance < square(few.samples.spacing[0] / 100);
  });
  const View view(call, frame);
  return {{"mesh", view.mesh(solid.mesh)},
          {"buried", view.positions(buried)},
          {"value", after ? 1 : 0}};
}

Json view_tags(Call& call) {
  constexpr double kNormalLength = 0.03;
  const Settings settings = settings_of(call);
  const Frame& frame = call.pipeline().cleaned(settings, call).frame;
  const TaggedMesh& tagged = call.pipeline().reduced(settings, call);
  std::vector<Vec3> normal_ends;
  for (int t = 0; t < count(tagged.normals); ++t) {
    const std::array<Vec3, 3> corners = tagged.mesh.corners(t);
    for (int k = 0; k < 3; ++k)
      normal_ends.insert(normal_ends.end(),
                         {corners[k], corners[k] + kNormalLength * tagged.normals[t][k]});
  }
  std::vector<Vec3> corners;
  for (int v = 0; v < count(tagged.kinds); ++v)
    if (tagged.kinds[v] != VertexKind::kSmooth && tagged.kinds[v] != VertexKind::kCrease)
      corners.push_back(tagged.mesh.vertices[v]);
  const View view(call, frame);
  Json mesh = view.mesh(tagged.mesh);
  mesh["sharpEdges"] = view.edges(tagged.sharp_edges);
  return {{"mesh", mesh},
          {"normals", view.positions(normal_ends)},
          {"corners", view.positions(corners)}};
}

/// The C0 fit at one step of the implicit method's refinement. The slider ends at the C0 stage.
Json view_refinement(Call& call) {
  Settings settings = settings_of(call);
  settings.method = Method::kImplicit;
  const Solid& solid = call.pipeline().solid(settings, call);
  const Model& model = call.pipeline().model(settings, call);
  const auto& surface = dynamic_cast<const ImplicitSurface&>(*model.surface);
  const double value = std::clamp(value_of(call, 1), 0.0, 1.0);
  const auto step = static_cast<int>(std::lround(value * (surface.step_count() - 1)));
  auto [shown, wireframe, cells] = replay_implicit_step(
      solid, surface, step, {call.pipeline().tolerance(settings, call), settings.degree});

  const View view(call, model.frame);
  Json mesh = view.mesh(shown.mesh);
  std::vector<float> normals;
  for (const auto& corners : shown.normals)
    for (const Vec3f& normal : corners) normals.insert(normals.end(), normal.begin(), normal.end());
  mesh["normals"] = call.give(std::move(normals));
  mesh["patches"] = call.give(std::move(shown.patches));
  mesh["sharpEdges"] = view.edges(shown.sharp_edges);
  mesh["cage"] = view.lines(wireframe.vertices, wireframe.edges);
  return {{"mesh", mesh},
          {"cells", cells},
          {"step", step},
          {"steps", surface.step_count()},
          {"value", value}};
}

const Export kRefinement("lesson refinement", view_refinement);
const Export kNoise("lesson noise", view_noise);
const Export kDelaunay("lesson delaunay", view_delaunay);
const Export kAlphaShape("lesson alpha", view_alpha_shape);
const Export kSculpturing("lesson sculpturing", view_sculpturing);
const Export kTags("lesson tags", view_tags);

}  // namespace
}  // namespace alphasolid::api
