// Writes any stage as a file. The other end is shared/io/save.ts.
#include <algorithm>
#include <string>

#include "api/placement.h"
#include "api/result.h"
#include "brep/check.h"
#include "cad/design_record.h"
#include "geometry/error.h"
#include "inspect/cut_faces.h"
#include "io/model_file.h"
#include "io/write_mesh.h"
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
  const Result result(call, with_fields ? Result::Fields::kWith : Result::Fields::kWithout);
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

WrittenFile write_json(Call& call) {
  Pipeline& pipeline = call.pipeline();
  const Settings settings = settings_of(call);
  ModelFile file{.frame = pipeline.frame(settings, call),
                 .unit = unit_of(call),
                 .tolerance = pipeline.tolerance(settings, call)};
  if (call.request().at("stage") == "cad") {
    file.method = kDesignMethod;
    file.surface = record_design(pipeline.design(settings, call));
  } else {
    const Model& model = surface_of(call, "A model file");
    file.method = to_json(model.method).get<std::string>();
    file.surface = model.surface->record();
  }
  for (const FieldFunction& field : pipeline.fields(stage_of(call), settings, call).functions)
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

/// With the figures that the smooth surface's faces have.
FittedBrep faces_of_design(Call& call) {
  const Design& design = call.pipeline().design(settings_of(call), call);
  FittedBrep faces{.brep = design.brep,
                   .largest_kink = brep::largest_kink(design.brep),
                   .tangled_faces = design.tangled_faces};
  double squares = 0, points = 0;
  for (const FaceNotes& notes : design.notes) {
    faces.max_deviation = std::max(faces.max_deviation, notes.deviation.max);
    squares += square(notes.deviation.rms) * notes.deviation.points;
    points += notes.deviation.points;
  }
  faces.rms_deviation = std::sqrt(squares / std::max(points, 1.0));
  return faces;
}

FittedBrep faces_of_surface(Call& call, const std::optional<inspect::Plane>& cut) {
  const Surface& surface = *surface_of(call, "STEP").surface;
  const Settings settings = settings_of(call);
  if (!cut) return call.pipeline().spline_faces(settings, call);
  return inspect::fit_cut_brep(surface, *cut, call.pipeline().tolerance(settings, call), call);
}

Json write_step_file(Call& call) {
  Pipeline& pipeline = call.pipeline();
  const Settings settings = settings_of(call);
  const bool is_design = call.request().at("stage") == "cad";
  const Frame& frame = pipeline.frame(settings, call);
  const std::optional<inspect::Plane> cut = cut_of(call, frame);
  ensure(!is_design || !cut, "a design's faces are not cut");
  const FittedBrep fitted = is_design ? faces_of_design(call) : faces_of_surface(call, cut);
  const std::vector<brep::Face>& faces = fitted.brep.faces;
  const auto is_plane = [](const brep::Face& face) {
    const auto* primitive = std::get_if<brep::Primitive>(&face.surface);
    return primitive != nullptr && primitive->kind == brep::Kind::kPlane;
  };
  const bool of_points =
      (pipeline.has_scan() && !cut) ||
      (is_design && pipeline.design(settings, call).all_splines != AllSplines::kNoScan);
  Json figures = {{"faces", faces.size()},
                  {"planes", std::count_if(faces.begin(), faces.end(), is_plane)},
                  {"edges", fitted.brep.edges.size()},
                  {"solids", fitted.brep.bodies.size()},
                  {"openShells", fitted.brep.open_shells.size()},
                  {"tangledFaces", fitted.tangled_faces},
                  {"largestKink", fitted.largest_kink / radians(1)},
                  {"largestGap", fitted.brep.gap * frame.diameter},
                  {"deviation",
                   {{"max", fitted.max_deviation * frame.diameter},
                    {"rms", fitted.rms_deviation * frame.diameter},
                    {"of", of_points ? "points" : "surface"}}}};
  if (fitted.outside > 0 && pipeline.has_scan() && !cut)
    figures["missed"] = {{"outside", fitted.outside},
                         {"worst", to_json(frame.to_scan(fitted.worst))}};
  const Json part = call.request().value("part", Json::object());
  const Placement placement(call);
  const StepHeader header{part.value("name", "scan"), part.value("time", ""), placement.unit};
  return {{"bytes", call.give(write_step(fitted.brep, placement.frame_for(frame), header,
                                         placement.turn()))},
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
