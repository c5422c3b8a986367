// A surface's record, for the link. The other end is shared/link/share-model.ts.
#include "api/request.h"
#include "cad/design_record.h"
#include "io/model_file.h"
#include "measure/deviation.h"
#include "measure/topology.h"

namespace alphasolid::api {
namespace {

/// The colour alone, as coarse as the request's `colourTolerance` allows.
Json colour_records(Call& call, Stage stage, const Settings& settings) {
  Json records = Json::array();
  if (!call.request().contains("colourTolerance")) return records;
  const double tolerance = call.request()["colourTolerance"].get<double>();
  for (const FieldFunction& channel : call.pipeline().colour(stage, settings, tolerance, call)) {
    records.push_back(to_json(call, field_record(channel)));
    records.back()["name"] = channel.name;
  }
  return records;
}

Json record_model(Call& call) {
  Pipeline& pipeline = call.pipeline();
  const Settings settings = settings_of(call);
  const Model* model =
      call.request().value("stage", "") == "cad" ? nullptr : &pipeline.model(settings, call);
  Json reply = to_json(call, model != nullptr ? model->surface->record()
                                              : record_design(pipeline.design(settings, call)));
  reply["method"] = model != nullptr ? to_json(model->method) : Json(kDesignMethod);
  reply["frame"] = to_json(pipeline.frame(settings, call));
  reply["tolerance"] = pipeline.tolerance(settings, call);
  reply["fields"] =
      colour_records(call, model != nullptr ? Stage::kSurface : Stage::kCad, settings);
  return reply;
}

Model restore_requested(const Call& call) {
  const Json& record = call.request().at("record");
  return model_from(record.at("method").get<std::string>(), to_frame(record.at("frame")),
                    to_record(record));
}

Json open_record(Call& call) {
  const Json& record = call.request().at("record");
  Model model = restore_requested(call);
  if (record.contains("tolerance")) model.saved_tolerance = record["tolerance"].get<double>();
  std::vector<FieldFunction> fields;
  for (const Json& field : record.value("fields", Json::array()))
    fields.push_back(restore_field(field.at("name").get<std::string>(), to_record(field)));
  call.pipeline().set_model(std::move(model), std::move(fields));
  return {};
}

/// How a rounded record's surface differs from the engine's own, in unit coordinates.
Json try_record(Call& call) {
  Pipeline& pipeline = call.pipeline();
  const Settings settings = settings_of(call);
  const Mesh& exact = pipeline.model(settings, call).surface->tessellation().mesh;
  const Model rounded = restore_requested(call);
  const Mesh& mesh = rounded.surface->tessellation().mesh;
  Json reply = {{"sameTopology", topology(mesh) == topology(exact)},
                {"shift", deviation(exact.vertices, mesh).rms}};
  if (pipeline.has_scan())
    reply["deviation"] = deviation(pipeline.cleaned(settings, call).points, mesh).max;
  return reply;
}

const Export kRecordModel("recordModel", record_model);
const Export kOpenRecord("openRecord", open_record);
const Export kTryRecord("tryRecord", try_record);

}  // namespace
}  // namespace alphasolid::api
