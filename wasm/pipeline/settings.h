#pragma once

#include <cstdint>
#include <optional>

#include "scan/frame.h"
#include "solid/solid.h"

namespace alphasolid {

enum class Stage : std::uint8_t { kSolid, kReduced, kSurface, kCad };
enum class Method : std::uint8_t { kAPatch, kSubdivision, kImplicit };

/// A share of the scan's diameter, or a distance in the scan's units.
struct Length {
  double amount = 0;
  bool relative = true;

  double in_unit(const Frame& frame) const { return relative ? amount : amount / frame.diameter; }
  bool operator==(const Length&) const = default;
};

/// All that the user may choose. Each is explained, with its default, in shared/options.ts.
struct Settings {
  bool clean = true;
  Holes holes = Holes::kObject;
  std::optional<Length> alpha;
  Length tolerance;
  std::optional<double> crease_angle;  // Nothing, to go by the evidence.
  Method method = Method::kAPatch;
  std::optional<int> vertices;
  int degree = 0;
  double field_tolerance = 0;
};

}  // namespace alphasolid
