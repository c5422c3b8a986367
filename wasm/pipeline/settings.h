#pragma once

#include <cstdint>
#include <optional>

#include <string_view>
#include "scan/frame.h"
#include "solid/solid.h"
#include "surface/surface.h"

namespace alphasolid {

enum class Stage : std::uint8_t { kSolid, kReduced, kSurface, kCad };
enum class Method : std::uint8_t { kAPatch, kSubdivision, kImplicit };

/// A length as the user gave it.
struct Length {
  enum class Kind : std::uint8_t {
    kShare,     // Of the scan's diameter.
    kDistance,  // In the scan's units.
    kFound,     // From the scan: the finest tolerance, or the searched alpha.
  };
  double amount = 0;
  Kind kind = Kind::kShare;

  /// Nothing, if it has to be found.
  std::optional<double> in_unit(const Frame& frame) const {
    if (kind == Kind::kFound) return std::nullopt;
    return kind == Kind::kShare ? amount : amount / frame.diameter;
  }
  bool operator==(const Length&) const = default;
};

/// The angle from which an edge is sharp. Nothing, to go by the evidence.
struct Creases {
  std::optional<double> angle;
  bool operator==(const Creases&) const = default;
};

/// All that the user may choose. Each is explained, with its default, in shared/options.ts.
struct Settings {
  bool clean = true;
  Holes holes = Holes::kObject;
  std::optional<Length> alpha;
  Length tolerance;
  Creases creases;
  Method method = Method::kAPatch;
  std::optional<int> vertices;
  int degree = 0;
  double field_tolerance = 0;
  /// A surface that was shown while its fit ran, to stand in for the rest of that fit.
  std::optional<SurfaceRecord> kept;

  bool operator==(const Settings&) const = default;
};

/// The results that are kept, in order. Each depends on the settings of those before it.
enum class Step : std::uint8_t { kClean, kSolid, kReduce, kFit, kFields };

template <class Value>
struct Setting {
  std::string_view name;  // In a request.
  Value Settings::*member;
  Step first_reader;
  std::optional<Method> only_for = std::nullopt;
};
template <class Value, class... Rest>
Setting(const char*, Value Settings::*, Rest...) -> Setting<Value>;

/// Requests are read, and results are known to be current, by this table.
template <class Visit>
void for_each_setting(const Visit& visit) {
  visit(Setting{"clean", &Settings::clean, Step::kClean});
  visit(Setting{"holes", &Settings::holes, Step::kSolid});
  visit(Setting{"alpha", &Settings::alpha, Step::kSolid});
  visit(Setting{"tolerance", &Settings::tolerance, Step::kReduce});
  visit(Setting{"creases", &Settings::creases, Step::kReduce});
  visit(Setting{"method", &Settings::method, Step::kFit});
  visit(Setting{"vertices", &Settings::vertices, Step::kFit, Method::kSubdivision});
  visit(Setting{"degree", &Settings::degree, Step::kFit, Method::kImplicit});
  visit(Setting{"kept", &Settings::kept, Step::kFit, Method::kSubdivision});
  visit(Setting{"fieldTolerance", &Settings::field_tolerance, Step::kFields});
}

/// The settings that a step's result depends on, with the others at their defaults.
inline Settings read_by(Step step, const Settings& all) {
  Settings read;
  for_each_setting([&](const auto& setting) {
    if (setting.first_reader <= step && setting.only_for.value_or(all.method) == all.method)
      read.*setting.member = all.*setting.member;
  });
  return read;
}

}  // namespace alphasolid
