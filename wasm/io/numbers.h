#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

namespace alphasolid {

constexpr double kGap = std::numeric_limits<double>::quiet_NaN();

/// A whole word as programs write numbers, `nan` and `inf` included.
std::optional<double> parse_number(std::string_view word, char decimal_mark = '.');

/// A number as people and spreadsheets write it: with grouped thousands, a typographic, trailing
/// or bracketed minus, full-width digits, a Fortran exponent, or a bracket of a tuple.
std::optional<double> parse_typed_number(std::string_view cell, char decimal_mark);

/// A whole word of digits.
std::optional<std::uint64_t> parse_count(std::string_view word);

}  // namespace alphasolid
