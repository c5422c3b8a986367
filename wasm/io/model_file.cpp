#include "io/model_file.h"

#include <cfloat>
#include <nlohmann/json.hpp>

#include "io/decode/numbers.h"
#include "io/read_scan.h"
#include "io/refusal.h"

namespace alphasolid {
namespace {

using Json = nlohmann::json;

constexpr std::string_view kFormat = "alphasolid-model";
constexpr int kVersion = 2;
constexpr std::uint64_t kLargestFile = 400'000'000;  // Parsed, it takes a few times as much memory.

Json to_json(const SurfaceRecord& record) {
  return {{"reals", record.reals}, {"integers", record.integers}};
}

/// JSON has no NaN, so a gap is null.
SurfaceRecord to_record(const Json& json) {
  SurfaceRecord record;
  for (const auto& entry : json.at("reals").items()) {
    std::vector<double>& reals = record.reals[entry.key()];
    for (const Json& value : entry.value())
      reals.push_back(value.is_null() ? kGap : value.get<double>());
    if (std::any_of(reals.begin(), reals.end(), [](double x) { return std::abs(x) > FLT_MAX; }))
      refuse_damaged(excerpt(entry.key()), " holds an absurd number");
  }
  for (const auto& entry : json.at("integers").items()) {
    std::vector<int>& integers = record.integers[entry.key()];
    for (const Json& value : entry.value()) {
      if (!value.is_number_integer() || std::abs(value.get<double>()) > INT32_MAX)
        refuse_damaged(excerpt(entry.key()), " holds something other than integers");
      integers.push_back(value.get<int>());
    }
  }
  return record;
}

ModelFile to_model(const Json& json) {
  if (!json.contains("format") || json["format"] != kFormat)
    refuse("This JSON file is not an Alphasolid model. Export the points as PLY, CSV or XYZ.");
  if (json.at("version") != 1 && json["version"] != kVersion)
    refuse("The model has version ", json["version"].get<double>(),
           ", and this program reads up to version ", kVersion, ". Open it in a newer Alphasolid.");
  const auto origin = json.at("origin").get<std::array<double, 3>>();
  ModelFile model{.method = readable(json.at("method").get<std::string>()),
                  .frame = {Vec3(origin.data()), json.at("diameter").get<double>()},
                  .unit = json.at("unit").get<std::string>(),
                  .tolerance = json.at("tolerance").get<double>(),
                  .surface = to_record(json.at("surface"))};
  if (model.frame.diameter <= 0 || model.tolerance <= 0)
    refuse_damaged("a length in it is not positive");
  if (model.tolerance < 1e-12 || model.tolerance > 1e12) refuse_damaged("its tolerance is absurd");
  if (!model.unit.empty() && !is_among(model.unit, "um mm cm m in ft"))
    refuse_damaged("it has the unknown unit ", excerpt(model.unit));
  for (const Json& field : json.at("fields"))
    model.fields.push_back({readable(field.at("name").get<std::string>()), to_record(field)});
  return model;
}

ModelFile parse_model(const ByteSource& source) {
  if (source.size() > kLargestFile) refuse("The file is too large to be an Alphasolid model.");
  std::string text(source.size(), '\0');
  source.read(0, text);
  try {
    return to_model(Json::parse(text));
  } catch (const Json::parse_error& error) {
    if (error.byte > text.size()) refuse_cut_short("at byte ", text.size(), ", inside its JSON");
    refuse_damaged("it is not JSON at byte ", error.byte);
  } catch (const Json::exception&) {
    refuse_damaged("a part of the model is missing or of the wrong type");
  }
}

}  // namespace

std::string write_model(const ModelFile& model) {
  const Vec3& origin = model.frame.origin;
  Json json = {{"format", kFormat},
               // A surface is as it was in version 1, so older programs can open it.
               {"version", model.method == kDesignMethod ? kVersion : 1},
               {"method", model.method},
               {"unit", model.unit},
               {"origin", {origin.x(), origin.y(), origin.z()}},
               {"diameter", model.frame.diameter},
               {"tolerance", model.tolerance},
               {"surface", to_json(model.surface)},
               {"fields", Json::array()}};
  for (const auto& [name, record] : model.fields)
    json["fields"].emplace_back(to_json(record))["name"] = readable(name);
  return json.dump() + "\n";
}

bool is_model(const ByteSource& source) {
  const auto first = [&](std::uint64_t bytes) {
    std::string start(std::min(source.size(), bytes), '\0');
    source.read(0, start);
    return start;
  };
  // Little is read of other files, since the points of a LAZ file can be read only once.
  constexpr std::uint64_t kFewBytes = 64, kManyBytes = 1 << 16;
  std::string start = first(kFewBytes);
  std::erase_if(start,
                [](char c) { return static_cast<unsigned char>(c) <= ' ' || (c & 0x80) != 0; });
  return start.starts_with("{\"") && !is_gltf(first(kManyBytes));
}

ModelFile read_model(const ByteSource& source, std::string_view name) {
  try {
    return parse_model(source);
  } catch (const InputError& error) {
    refuse(readable(name), ": ", error.what());
  }
}

}  // namespace alphasolid
