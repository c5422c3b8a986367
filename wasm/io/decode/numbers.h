#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string_view>

namespace alphasolid {

constexpr double kGap = std::numeric_limits<double>::quiet_NaN();

/// A whole word as programs write numbers, `nan` and `inf` included.
std::optional<double> parse_number(std::string_view word, char decimal_mark = '.');

/// Fills `values` from a line that holds just so many such numbers, or else returns false. Blanks
/// may surround each `separator`, and a space stands for any run of them.
bool parse_plain_row(std::string_view line, char separator, char decimal_mark,
                     std::span<double> values);

/// A number as people and spreadsheets write it: with grouped thousands, a typographic, trailing
/// or bracketed minus, full-width digits, a Fortran exponent, or a bracket of a tuple.
std::optional<double> parse_typed_number(std::string_view cell, char decimal_mark);

/// A whole word of digits.
std::optional<std::uint64_t> parse_count(std::string_view word);

}  // namespace alphasolid
