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

template <class Number>
std::map<std::string, std::vector<Number>> to_arrays(const Json& named) {
  std::map<std::string, std::vector<Number>> arrays;
  for (const auto& item : named.items()) {
    const std::span<const Number> values = Call::array<Number>(item.value());
    arrays[item.key()].assign(values.begin(), values.end());
  }
  return arrays;
}

/// Reads a setting by its type.
struct SettingReader {
  const Call& call;
  const Json& given;

  template <class Plain>
  void into(Plain& value) const {
    given.get_to(value);
  }
  template <class Value>
  void into(std::optional<Value>& value) const {
    into(value.emplace());
  }
  void into(Holes& holes) const { holes = choice<Holes>(given, kHoles); }
  void into(Method& method) const { method = to_method(given); }
  void into(SurfaceRecord& record) const { record = to_record(given); }
  void into(Creases& creases) const {
    if (given != "auto") creases.angle = given == "off" ? kPi : radians(given.get<double>());
  }
  void into(Length& length) const {
    if (given.is_string()) {
      length.kind = Length::Kind::kFound;
      return;
    }
    const double unit =
        given.contains("unit") ? in_scan_units(call, given["unit"].get<std::string>()) : 1;
    length = {unit * given.at("amount").get<double>(),
              given.at("relative").get<bool>() ? Length::Kind::kShare : Length::Kind::kDistance};
  }
};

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
  Settings settings;
  for_each_setting([&](const auto& setting) {
    if (const auto found = given.find(setting.name); found != given.end())
      SettingReader{call, *found}.into(settings.*setting.member);
  });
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

SurfaceRecord to_record(const Json& record) {
  return {to_arrays<double>(record.at("reals")), to_arrays<int>(record.at("integers"))};
}

Json to_json(Call& call, SurfaceRecord record) {
  auto [reals, integers] = std::move(record);
  Json arrays = {{"reals", Json::object()}, {"integers", Json::object()}};
  for (auto& [name, values] : reals) arrays["reals"][name] = call.give(std::move(values));
  for (auto& [name, values] : integers) arrays["integers"][name] = call.give(std::move(values));
  return arrays;
}

Model model_from(const std::string& method, const Frame& frame, const SurfaceRecord& record) {
  if (method != kDesignMethod) return restore_model(to_method(method), frame, record);
  check_numbers(frame, record);
  return {.frame = frame, .design = restore_design(record)};
}

}  // namespace alphasolid::api
