#include "io/table/table_dialect.h"

#include <array>

#include "io/decode/text.h"

namespace alphasolid {
namespace {

/// Of two that read a table equally well, the earlier is right. Tabs come before blanks so that an
/// empty cell keeps its place.
constexpr std::array<Dialect, 10> kDialects = {{{'\t', '.'},
                                                {' ', '.'},
                                                {';', '.'},
                                                {'|', '.'},
                                                {'\t', ','},
                                                {' ', ','},
                                                {';', ','},
                                                {'|', ','},
                                                {',', '.'},
                                                {',', ','}}};

std::size_t closing_quote(std::string_view line) {
  std::size_t at = line.find('"', 1);
  while (at != std::string_view::npos && line.substr(at).starts_with("\"\""))
    at = line.find('"', at + 2);
  return std::min(at, line.size());
}

/// Above one for a row of numbers, and the higher the plainer they are.
double score(const Dialect& dialect, const std::vector<std::string_view>& cells, int least) {
  int numbers = 0;
  double plainness = 0, filled = 0;
  for (const std::string_view cell : cells) {
    if (!cell.empty()) ++filled;
    if (!dialect.number(cell)) continue;
    ++numbers;
    plainness += parse_number(cell, dialect.decimal_mark) ? 1 : 0.5;
  }
  return numbers >= least ? 1 + plainness / filled : 0;
}

}  // namespace

void Dialect::split(std::string_view line, std::vector<std::string_view>& cells) const {
  cells.clear();
  const bool by_blanks = separator == ' ';
  while (!line.empty()) {
    while (!line.empty() && is_blank(line[0]) && (by_blanks || line[0] != separator))
      line.remove_prefix(1);
    const bool quoted = line.starts_with('"');
    const std::size_t quote = quoted ? closing_quote(line) : 0;
    std::size_t end = quote;
    while (end < line.size() && line[end] != separator && !(by_blanks && line[end] == '\t')) ++end;
    cells.push_back(trimmed(quoted ? line.substr(1, quote - 1) : line.substr(0, end)));
    line.remove_prefix(std::min(end + 1, line.size()));
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::size_t comment_mark(std::string_view line) {
  // A spreadsheet's error, such as #N/A or #DIV/0!, starts a row.
  for (const char* error : {"#N/A", "#DIV/", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"})
    if (line.starts_with(error)) return 0;
  if (line.starts_with("//")) return 2;
  if (line.starts_with("```")) return 3;
  return line.starts_with('#') || line.starts_with('%') || line.starts_with('!') ? 1 : 0;
}

std::optional<Dialect> find_dialect(const std::vector<std::string>& lines, int numbers) {
  constexpr std::size_t kJudgedLines = 200;  // The last ones, which lie below any preamble.
  std::optional<Dialect> best;
  double best_score = 0;
  std::vector<std::string_view> cells;
  for (const Dialect& dialect : kDialects) {
    double total = 0;
    for (std::size_t k = lines.size() - std::min(lines.size(), kJudgedLines); k < lines.size();
         ++k) {
      if (comment_mark(trimmed(lines[k])) > 0) continue;
      dialect.split(lines[k], cells);
      total += score(dialect, cells, numbers);
    }
    if (total <= best_score) continue;
    best = dialect;
    best_score = total;
  }
  return best;
}

}  // namespace alphasolid
