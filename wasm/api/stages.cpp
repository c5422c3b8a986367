// Runs the stages and gives their figures, in the scan's units. The other end is shared/stages.ts.
#include <algorithm>

#include "apatch/apatch.h"
#include "api/design_figures.h"
#include "api/result.h"
#include "api/view.h"
#include "geometry/parallel.h"
#include "implicit/implicit.h"
#include "inspect/openings.h"
#include "measure/cavities.h"
#include "measure/deviation.h"
#include "measure/flaws.h"
#include "measure/size.h"
#include "measure/topology.h"
#include "scan/detail.h"
#include "subdivision/subdivision.h"

namespace alphasolid::api {
namespace {

Json remove_points(Call& call) {
  call.pipeline().remove_points(Call::array<int>(call.request().at("indices")));
  return {};
}

Json place_list(const std::vector<Vec3>& places, const Frame& frame) {
  Json list = Json::array();
  for (const Vec3& place : places) list.push_back(to_json(frame.to_scan(place)));
  return list;
}

Json flaw_figures(const std::vector<Vec3>& places, const Frame& frame) {
  Json flaw = {{"count", places.size()}};
  if (!places.empty()) flaw["place"] = to_json(frame.to_scan(places[0]));
  return flaw;
}

Json clean_scan(Call& call) {
  constexpr std::array kSamplings = {"surface", "sections", "voxels"};
  const CleanScan& scan = call.pipeline().cleaned(settings_of(call), call);
  const double diameter = scan.frame.diameter;
  Json figures = {{"diameter", diameter},
                  {"spacing", scan.spacing * diameter},
                  {"noise", scan.noise * diameter},
                  {"mostNoise", scan.local_noise.most() * diameter},
                  {"finest", finest_tolerance(scan) * diameter},
                  {"sampling", kSamplings.at(static_cast<int>(scan.sampling))},
                  {"strays", Call::lend(scan.strays.data(), scan.strays.size())},
                  {"seconds", call.pipeline().cleaning_seconds()}};
  if (scan.viewpoint) {
    const std::optional<Vec3>& sensor = scan.viewpoint->sensor;
    figures["seenFrom"] = sensor ? to_json(scan.frame.to_scan(*sensor)) : Json("above");
  }
  return figures;
}

Json solid_figures(const Solid& solid, const Frame& frame) {
  double filled_area = 0;
  for (int t = 0; t < count(solid.filled); ++t)
    if (solid.filled[t] != 0) filled_area += solid.mesh.area_normal(t).norm() / 2;
  return {{"alpha", solid.alpha * frame.diameter},
          {"filledShare", filled_area / area(solid.mesh)},
          {"flatBases", solid.flat_bases},
          {"cutHandles", place_list(solid.cut_handles, frame)},
          {"doubtful", place_list(solid.undersampled, frame)}};
}

Json surface_figures(const Model& model) {
  Json figures = {{"method", to_json(model.method)}, {"patches", model.surface->patch_count()}};
  Concessions concessions;
  if (const auto* patches = dynamic_cast<const APatchSurface*>(model.surface.get()))
    concessions = patches->concessions();
  if (const auto* subdivision = dynamic_cast<const SubdivisionSurface*>(model.surface.get())) {
    figures["controlVertices"] = subdivision->control_mesh().vertices.size();
    concessions = subdivision->concessions();
  }
  figures["forcedCreases"] = place_list(concessions.creases, model.frame);
  figures["flattenedFaces"] = place_list(concessions.flat_faces, model.frame);
  if (const auto* implicit = dynamic_cast<const ImplicitSurface*>(model.surface.get())) {
    figures["cells"] = implicit->cell_count();
    figures["refinementSteps"] = implicit->step_count();
    if (!implicit->limit().empty()) figures["limit"] = implicit->limit();
  }
  return figures;
}

Json field_figures(const std::vector<FieldFunction>& fields) {
  Json list = Json::array();
  for (const FieldFunction& field : fields)
    list.push_back({{"name", field.name},
                    {"low", field.low},
                    {"high", field.high},
                    {"tolerance", field.tolerance},
                    {"noise", field.noise},
                    {"max", field.max_error},
                    {"rms", field.rms_error},
                    {"checked", field.checked},
                    {"coefficients", field.shares->coefficient_count()}});
  return list;
}

void fit_with_previews(Call& call, const Settings& settings) {
  const Frame frame = call.pipeline().cleaned(settings, call).frame;
  call.pipeline().model(settings, call, [&](const Surface& improved) {
    // A call of its own, so that each preview's arrays are freed before the next.
    Call event(call.pipeline(), call.request());
    Json shown = View(event, frame).tessellation(improved.tessellation());
    shown["record"] = to_json(event, improved.record());
    Call::tell("preview", shown);
  });
}

Json run_stage(Call& call) {
  Pipeline& pipeline = call.pipeline();
  const Settings settings = settings_of(call);
  const Stage stage = stage_of(call);
  if (stage == Stage::kSurface && pipeline.has_scan() && call.request().contains("view"))
    fit_with_previews(call, settings);
  const Result result(call);
  Json figures = {{"vertices", result.mesh->vertices.size()},
                  {"triangles", result.mesh->triangles.size()},
                  {"sharpEdges", result.sharp_edges.size()},
                  {"seconds", result.seconds},
                  {"threadsUsed", take_threads_used()}};
  if (stage == Stage::kSolid)
    figures.update(solid_figures(pipeline.solid(settings, call), result.frame));
  if (stage == Stage::kCad)
    figures.update(design_figures(pipeline.design(settings, call), result.frame));
  if (stage == Stage::kSurface) {
    figures.update(surface_figures(pipeline.model(settings, call)));
    figures["fields"] = call.request().value("withFields", true)
                            ? field_figures(pipeline.fields(stage, settings, call).functions)
                            : Json::array();
  }
  return figures;
}

Json measure_shape(Call& call) {
  const Result result(call);
  const Mesh& mesh = *result.mesh;
  const double diameter = result.frame.diameter;
  const Topology found = topology(mesh);
  const int cavities = found.closed() ? cavity_count(mesh) : 0;
  Box box;
  for (const Vec3& vertex : mesh.vertices) box.extend(vertex);
  Json shape = {{"watertight", found.closed()},
                {"bodies", found.components - cavities},
                {"cavities", cavities},
                {"openings", found.boundary_loops},
                {"genus", found.genus},
                {"size", to_json(Vec3(box.sizes() * diameter))},
                {"area", area(mesh) * square(diameter)},
                {"crossings", flaw_figures(crossing_places(mesh), result.frame)},
                {"folds", flaw_figures(fold_places(mesh), result.frame)}};
  if (found.closed()) shape["volume"] = volume(mesh) * square(diameter) * diameter;
  if (found.boundary_loops > 0)
    shape["largestOpening"] = to_json(result.frame.to_scan(inspect::opening_places(mesh).front()));
  return shape;
}

Json point_noise(Call& call) {
  const CleanScan& scan = call.pipeline().cleaned(settings_of(call), call);
  std::vector<float> noise(scan.points.size());
  parallel_for(
      count(noise),
      [&](int i) { noise[i] = static_cast<float>(scan.local_noise.at(scan.points[i])); }, 4096);
  return {{"noise", call.give(in_scan_order(noise, scan, call))}};
}

Json measure_deviation(Call& call) {
  Pipeline& pipeline = call.pipeline();
  const Settings settings = settings_of(call);
  const CleanScan& scan = pipeline.cleaned(settings, call);
  const StageMesh result = pipeline.mesh(stage_of(call), settings, call);
  call.report("Checking every point", 0);
  const Deviation found = deviation(scan.points, *result.mesh);

  const double diameter = scan.frame.diameter;
  const double tolerance = pipeline.tolerance(settings, call);
  const ToleranceCheck check =
      check_tolerance(scan.points, found.distances, scan.local_noise, tolerance);
  const std::vector<Vec3> strayed =
      stage_of(call) == Stage::kSolid
          ? std::vector<Vec3>()
          : strayed_vertices(*result.mesh, pipeline.solid(settings, call).mesh, scan.local_noise,
                             pipeline.aim(settings, call));
  Json figures = {{"max", found.max * diameter},
                  {"rms", found.rms * diameter},
                  {"worst", to_json(scan.frame.to_scan(scan.points[found.worst]))},
                  {"tolerance", tolerance * diameter},
                  {"aimed", pipeline.aim(settings, call) * diameter},
                  {"promised", check.widest * diameter},
                  {"checked", scan.points.size()},
                  {"widened", check.widened},
                  {"outside", check.outside.size()},
                  {"strayed", flaw_figures(strayed, scan.frame)}};
  if (call.request().value("eachPoint", false))
    figures["distances"] = call.give(in_scan_order(found.distances, scan, call));
  return figures;
}

const Export kRemovePoints("removePoints", remove_points);
const Export kCleanScan("cleanScan", clean_scan);
const Export kPointNoise("pointNoise", point_noise);
const Export kRunStage("runStage", run_stage);
const Export kMeasureShape("measureShape", measure_shape);
const Export kMeasureDeviation("measureDeviation", measure_deviation);

}  // namespace
}  // namespace alphasolid::api
