#include "api/request.h"

#include <algorithm>
#include <array>
#include <string>

#include "cad/design_record.h"
#include "geometry/error.h"
#include "io/model_file.h"
#include "io/refusal.h"
#include "io/units.h"
#include "pipeline/sound_model.h"

namespace alphasolid::api {
namespace {

// In the order of the enumerators.
using Names = std::array<std::string_view, 3>;
constexpr std::array<std::string_view, 4> kHoles = {"auto", "fill", "keep", "object"};
constexpr std::array<std::string_view, 4> kStages = {"solid", "reduced", "surface", "cad"};
constexpr Names kMethods = {"apatch", "subdivision", "implicit"};

template <class Enum>
Enum choice(const Json& name, std::span<const std::string_view> names) {
  const auto found = std::find(names.begin(), names.end(), name.get<std::string>());
  ensure(found != names.end(), "a choice is one of those offered");
  return static_cast<Enum>(found - names.begin());
}

Length to_length(const Call& call, const Json& length) {
  const double unit =
      length.contains("unit") ? in_scan_units(call, length["unit"].get<std::string>()) : 1;
  return {unit * length.at("amount").get<double>(), length.at("relative").get<bool>()};
}

}  // namespace

std::string unit_of(const Call& call) {
  return call.request().at("settings").value("unit", call.pipeline().unit());
}

double in_scan_units(const Call& call, const std::string& unit) {
  if (unit_of(call).empty())
    refuse("The scan's unit is not known, so ", unit, " means nothing yet. Give it (--unit).");
  return length_unit(unit).metres / length_unit(unit_of(call)).metres;
}

Settings settings_of(const Call& call) {
  const Json& given = call.request().at("settings");
  Settings settings{.clean = given.at("clean").get<bool>(),
                    .holes = choice<Holes>(given.at("holes"), kHoles),
                    .tolerance = to_length(call, given.at("tolerance")),
                    .method = to_method(given.at("method")),
                    .degree = given.at("degree").get<int>(),
                    .field_tolerance = given.at("fieldTolerance").get<double>()};
  if (given.contains("alpha")) settings.alpha = to_length(call, given.at("alpha"));
  if (const Json creases = given.value("creases", Json("auto")); creases != "auto")
    settings.crease_angle = creases == "off" ? kPi : radians(creases.get<double>());
  if (given.contains("vertices")) settings.vertices = given.at("vertices").get<int>();
  return settings;
}

Stage stage_of(const Call& call) { return choice<Stage>(call.request().at("stage"), kStages); }

Method to_method(const Json& name) { return choice<Method>(name, kMethods); }

Json to_json(Method method) { return kMethods.at(static_cast<int>(method)); }

Frame to_frame(const Json& frame) {
  return {to_vec3(frame.at("origin")), frame.at("diameter").get<double>()};
}

Json to_json(const Frame& frame) {
  return {{"origin", to_json(frame.origin)}, {"diameter", frame.diameter}};
}

Model model_from(const std::string& method, const Frame& frame, const SurfaceRecord& record) {
  if (method != kDesignMethod) return restore_model(to_method(method), frame, record);
  check_numbers(frame, record);
  return {.frame = frame, .design = restore_design(record)};
}

}  // namespace alphasolid::api
