#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/decode/numbers.h"

namespace alphasolid {

/// How a text table is spelt.
struct Dialect {
  char separator = ' ';  // A space stands for any run of blanks.
  char decimal_mark = '.';

  /// Cells lose their quotation marks and blanks. Empty ones at the end are dropped.
  void split(std::string_view line, std::vector<std::string_view>& cells) const;

  std::optional<double> number(std::string_view cell) const {
    const auto plain = parse_number(cell, decimal_mark);
    return plain ? plain : parse_typed_number(cell, decimal_mark);
  }
};

/// The length of the mark that makes this line a comment, or zero.
std::size_t comment_mark(std::string_view line);

/// The dialect in which the most lines hold at least `numbers` numbers, most plainly.
std::optional<Dialect> find_dialect(const std::vector<std::string>& lines, int numbers);

}  // namespace alphasolid
