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

/// The symbol of the unit of this many metres, or nothing. The survey foot counts as a foot.
constexpr std::string_view unit_of_length(double metres) {
  constexpr double kSame = 1e-5;
  for (const LengthUnit& unit : kLengthUnits)
    if (metres > (1 - kSame) * unit.metres && metres < (1 + kSame) * unit.metres)
      return unit.symbol;
  return {};
}

}  // namespace alphasolid
