// Writes any stage as a file. The other end is shared/io/save.ts.
#include <algorithm>
#include <string>

#include "api/placement.h"
#include "brep/fit_brep.h"
#include "geometry/error.h"
#include "io/model_file.h"
#include "io/write_mesh.h"
#include "measure/deviation.h"
#include "step/write_step.h"
#include "subdivision/subdivision.h"

namespace alphasolid::api {
namespace {

OutputMesh output_of(Call& call, bool with_fields) {
  Pipeline& pipeline = call.pipeline();
  OutputMesh output{.y_up = call.request().value("up", "z") == "y"};
  if (call.request().at("stage") == "points") {
    if (!pipeline.has_scan()) throw InputError("A model holds no points. Open its scan for those.");
    output.mesh.vertices = pipeline.scan().points;
    output.fields = pipeline.scan().fields;
    return output;
  }
  const StageMesh result = with_fields
                               ? pipeline.painted_mesh(stage_of(call), settings_of(call), call)
                               : pipeline.mesh(stage_of(call), settings_of(call), call);
  output.fields.assign(result.fields.begin(), result.fields.end());
  output.mesh = *result.mesh;
  output.normals.assign(result.normals.begin(), result.normals.end());
  for (Vec3& vertex : output.mesh.vertices) vertex = result.frame.to_scan(vertex);
  return output;
}

const Model& surface_of(Call& call, const std::string& format) {
  if (call.request().at("stage") != "surface")
    throw InputError(format +
                     " holds only the smooth surface. Save this stage as PLY, STL or OBJ.");
  return call.pipeline().model(settings_of(call), call);
}

double tolerance_of(const Model& model, const Settings& settings) {
  return model.saved_tolerance.value_or(settings.tolerance.in_unit(model.frame));
}

WrittenFile write_json(Call& call) {
  const Model& model = surface_of(call, "A model file");
  const Settings settings = settings_of(call);
  ModelFile file{.method = to_json(model.method).get<std::string>(),
                 .frame = model.frame,
                 .unit = unit_of(call),
                 .tolerance = tolerance_of(model, settings),
                 .surface = model.surface->record()};
  for (const FieldFunction& field :
       call.pipeline().fields(Stage::kSurface, settings, call).functions)
    file.fields.push_back({field.name, field_record(field)});
  return {write_model(file), {}};
}

/// The subdivision surface's control mesh, with a line element for each sharp edge.
WrittenFile write_cage(Call& call) {
  const Model& model = surface_of(call, "A control cage");
  const auto* surface = dynamic_cast<const SubdivisionSurface*>(model.surface.get());
  if (surface == nullptr)
    throw InputError("Only a subdivision surface has a control cage. Choose that method.");
  const Refined cage = surface->refined(0);
  OutputMesh output{.mesh = cage.mesh()};
  for (Vec3& vertex : output.mesh.vertices) vertex = model.frame.to_scan(vertex);
  Placement(call).apply(output);
  WrittenFile file = write_obj(output);
  for (const auto& [a, b] : cage.sharp_edges())
    file.bytes += "l " + std::to_string(a + 1) + ' ' + std::to_string(b + 1) + '\n';
  return file;
}

Json write_step_file(Call& call) {
  Pipeline& pipeline = call.pipeline();
  const Settings settings = settings_of(call);
  const Model& model = surface_of(call, "STEP");
  const double tolerance = tolerance_of(model, settings);
  BrepOptions options{tolerance, tolerance};
  std::span<const Vec3> points = model.surface->tessellation().mesh.vertices;
  if (pipeline.has_scan()) {
    const CleanScan& scan = pipeline.cleaned(settings, call);
    points = scan.points;
    // Where the surface itself is farther off, as a fit of a given size may be, no face can mend
    // it.
    const double reached = deviation(points, model.surface->tessellation().mesh).max;
    const double promised = promised_tolerance(scan, tolerance);
    options.promise = reached <= promised ? promised : reached + tolerance;
  }
  const FittedBrep fitted = fit_brep(*model.surface, points, options, call);
  const std::vector<brep::Face>& faces = fitted.brep.faces;
  const double diameter = model.frame.diameter;
  const Json figures = {
      {"faces", faces.size()},
      {"planes", std::count_if(faces.begin(), faces.end(),
                               [](const brep::Face& face) {
                                 return std::holds_alternative<brep::Plane>(face.surface);
                               })},
      {"edges", fitted.brep.edges.size()},
      {"solids", fitted.brep.bodies.size()},
      {"openShells", fitted.brep.open_shells.size()},
      {"tangledFaces", fitted.tangled_faces},
      {"largestKink", fitted.largest_kink / radians(1)},
      {"largestGap", fitted.brep.gap * diameter},
      {"deviation",
       {{"max", fitted.max_deviation * diameter},
        {"rms", fitted.rms_deviation * diameter},
        {"of", pipeline.has_scan() ? "points" : "surface"}}}};
  return {{"bytes", call.give(write_step(fitted.brep, model.frame, unit_of(call)))},
          {"notes", Json::array()},
          {"step", figures}};
}

WrittenFile write_as(Call& call, const std::string& format) {
  if (format == "json") return write_json(call);
  if (format == "cage.obj") return write_cage(call);
  OutputMesh output = output_of(call, format != "stl");
  Placement(call).apply(output);
  call.report("Writing", 0);
  if (format == "stl") return write_stl(output);
  if (format == "ply") return write_ply(output);
  if (format == "obj") return write_obj(output);
  if (format == "glb") return write_glb(output);
  ensure(format == "3mf", "a format is one of those offered");
  return write_3mf_model(output);
}

Json write_file(Call& call) {
  if (call.request().at("format") == "step") return write_step_file(call);
  WrittenFile file = write_as(call, call.request().at("format").get<std::string>());
  return {{"bytes", call.give(std::move(file.bytes))}, {"notes", file.notes}};
}

const Export kWriteFile("writeFile", write_file);

}  // namespace
}  // namespace alphasolid::api
