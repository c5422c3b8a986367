#pragma once

#include <array>
#include <string_view>

namespace alphasolid {

struct LengthUnit {
  std::string_view symbol;  // As in ScanFile::unit.
  std::string_view name;    // As 3MF spells it.
  double metres;
};

constexpr std::array<LengthUnit, 6> kLengthUnits = {{{"mm", "millimeter", 1e-3},
                                                     {"um", "micron", 1e-6},
                                                     {"cm", "centimeter", 1e-2},
                                                     {"m", "meter", 1},
                                                     {"in", "inch", 0.0254},
                                                     {"ft", "foot", 0.3048}}};

/// Millimetres, as printers and CAD programs assume, unless the symbol names another.
constexpr const LengthUnit& length_unit(std::string_view symbol) {
  for (const LengthUnit& unit : kLengthUnits)
    if (unit.symbol == symbol) return unit;
  return kLengthUnits[0];
}

}  // namespace alphasolid
