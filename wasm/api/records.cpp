// A surface's record, for the link. The other end is shared/link/share-model.ts.
#include "api/request.h"
#include "cad/design_record.h"
#include "io/model_file.h"
#include "measure/deviation.h"
#include "measure/topology.h"

namespace alphasolid::api {
namespace {

Json record_model(Call& call) {
  Pipeline& pipeline = call.pipeline();
  const Settings settings = settings_of(call);
  const Model* model =
      call.request().value("stage", "") == "cad" ? nullptr : &pipeline.model(settings, call);
  SurfaceRecord record =
      model != nullptr ? model->surface->record() : record_design(pipeline.design(settings, call));
  Json reply = {{"method", model != nullptr ? to_json(model->method) : Json(kDesignMethod)},
                {"frame", to_json(pipeline.frame(settings, call))},
                {"reals", Json::object()},
                {"integers", Json::object()}};
  for (auto& [name, values] : record.reals) reply["reals"][name] = call.give(std::move(values));
  for (auto& [name, values] : record.integers)
    reply["integers"][name] = call.give(std::move(values));
  return reply;
}

template <class Number>
std::map<std::string, std::vector<Number>> to_arrays(const Json& named) {
  std::map<std::string, std::vector<Number>> arrays;
  for (const auto& item : named.items()) {
    const std::span<const Number> values = Call::array<Number>(item.value());
    arrays[item.key()].assign(values.begin(), values.end());
  }
  return arrays;
}

Model restore_requested(const Call& call) {
  const Json& record = call.request().at("record");
  return model_from(record.at("method").get<std::string>(), to_frame(record.at("frame")),
                    {to_arrays<double>(record.at("reals")), to_arrays<int>(record.at("integers"))});
}

Json open_record(Call& call) {
  call.pipeline().set_model(restore_requested(call));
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
