#include "io/table/table_layout.h"

#include <algorithm>
#include <map>

#include "io/column_names.h"
#include "io/refusal.h"
#include "io/scan_builder.h"
#include "io/table/guess_columns.h"

namespace alphasolid {
namespace {

constexpr int kPreviewRows = 8;

struct Row {
  std::vector<std::string_view> cells;
  std::vector<double> values;
  int numbers = 0;
  int words = 0;  // Cells that are neither numbers nor empty.
};

/// A comment has no cells.
Row parse_row(std::string_view line, const Dialect& dialect) {
  Row row;
  if (comment_mark(trimmed(line)) == 0) dialect.split(line, row.cells);
  if (row.cells.size() > kMostColumns)
    refuse("A row has ", row.cells.size(), " columns. Put each point on a row of its own.");
  for (const std::string_view cell : row.cells) {
    const auto number = dialect.number(cell);
    row.values.push_back(number.value_or(kGap));
    if (!cell.empty()) ++(number ? row.numbers : row.words);
  }
  return row;
}

Dialect require_dialect(const std::vector<std::string>& lines) {
  if (const auto dialect = find_dialect(lines, 3)) return *dialect;
  if (find_dialect(lines, 2))
    refuse(
        "The table has only two columns of numbers. A point needs three coordinates: x, y and z.");
  refuse("The file holds no points: no line has three numbers for x, y and z.");
}

/// A row of the commonest shape.
const Row& typical_row(const std::vector<Row>& rows) {
  std::map<std::array<int, 2>, int> shapes;
  const Row* typical = &rows.front();
  int most = 0;
  for (const Row& row : rows) {
    if (row.numbers < 3 || ++shapes[{row.numbers, row.words}] < most) continue;
    most = shapes[{row.numbers, row.words}];
    typical = &row;
  }
  return *typical;
}

/// pandas heads unnamed columns 0, 1, 2 and so on.
bool numbers_its_columns(const Row& row, const Row& typical) {
  const int first = count(row.cells) - row.numbers;
  for (int k = 0; k < row.numbers; ++k)
    if (row.cells[first + k] != std::to_string(k)) return false;
  return std::any_of(typical.values.begin(), typical.values.end(),
                     [](double value) { return value > std::floor(value); });
}

int find_first_row(const std::vector<Row>& rows, const Row& typical) {
  const auto first = std::find_if(rows.begin(), rows.end(), [&](const Row& row) {
    return row.numbers >= 2 && row.words <= typical.words + 1 &&
           (count(row.cells) >= count(typical.cells) ||
            (row.numbers >= 3 && row.words <= typical.words));
  });
  const bool is_header = first == rows.begin() && numbers_its_columns(*first, typical);
  return static_cast<int>(first - rows.begin()) + (is_header ? 1 : 0);
}

/// Inside quotation marks, CSV writes one as two.
std::string without_doubled_quotes(std::string text) {
  for (auto at = text.find("\"\""); at != std::string::npos; at = text.find("\"\"", at + 1))
    text.erase(at, 1);
  return text;
}

/// Between blanks, a unit in brackets belongs to the name before it.
std::vector<std::string> names_in(std::string_view line, char separator) {
  line = trimmed(line);
  const std::size_t mark = comment_mark(line);
  std::vector<std::string_view> cells;
  Dialect{separator}.split(line.substr(mark), cells);
  std::vector<std::string> names;
  for (const std::string_view cell : cells) {
    if (separator == ' ' && !names.empty() && (cell.starts_with('[') || cell.starts_with('('))) {
      append(names.back(), " ", readable(cell));
    } else if (names.size() < kMostColumns) {
      names.push_back(without_doubled_quotes(readable(cell)));
    }
  }
  return names;
}

bool names_position(const std::vector<std::string>& names) {
  return find_roles(roles_of(names), kPositionRoles)[0] >= 0;
}

struct Heading {
  std::vector<std::string> names;
  int line = -1;
};

/// The nearest line above the rows that names x, y and z, or else one with a word for each column.
Heading find_heading(const std::vector<std::string>& lines, const TableLayout& layout, int width) {
  constexpr int kFarthest = 30;
  const char separator = layout.dialect.separator;
  for (int line = layout.first_row - 1; line >= std::max(layout.first_row - kFarthest, 0); --line) {
    for (const char candidate : {separator, ',', ';', '\t', ' '}) {
      std::vector<std::string> names = names_in(lines[line], candidate);
      const bool is_prose = candidate == ' ' && count(names) > width;
      if (!is_prose && names_position(names)) return {std::move(names), line};
    }
  }
  if (layout.first_row == 0 || separator == ' ') return {};  // A title has words too.
  std::vector<std::string> names = names_in(lines[layout.first_row - 1], separator);
  if (count(names) != width) return {};
  return {std::move(names), layout.first_row - 1};
}

std::string find_unit(const std::vector<std::string>& lines, const TableLayout& layout,
                      const Heading& heading) {
  const int x = find_roles(layout.preview.roles, kPositionRoles)[0];
  if (heading.line < 0 || x >= count(heading.names)) return "";
  std::string unit = unit_in(heading.names[x]);
  if (!unit.empty() || heading.line + 1 == layout.first_row) return unit;
  const std::vector<std::string> below =
      names_in(lines[heading.line + 1], layout.dialect.separator);
  return x < count(below) ? unit_in(below[x]) : "";
}

/// Whether a column has words and never a number.
bool is_text(std::span<const Row> rows, int column) {
  bool words = false;
  for (const Row& row : rows) {
    if (column >= count(row.cells) || row.cells[column].empty()) continue;
    if (!std::isnan(row.values[column])) return false;
    words = words || !is_among(lower_case(row.cells[column]), "nan na n/a #n/a null none -");
  }
  return words;
}

/// Columns of text, and those that only number the rows, are not read.
std::vector<std::string> roles_named(std::vector<std::string> names, std::span<const Row> rows,
                                     const NumberRows& values) {
  for (std::string& name : names)
    if (name.empty() || is_among(lower_case(name), "id index no no. nr nr. row point"))
      name = kLeftOut;
  std::vector<std::string> roles = roles_of(names);
  if (find_roles(roles, kPositionRoles)[0] >= 0) {
    for (int column = 0; column < count(roles); ++column)
      if (!is_among(roles[column], "x y z") && is_text(rows, column)) roles[column] = kLeftOut;
    return roles;
  }

  std::vector<std::string> guessed(names.size());
  for (int column = 0; column < count(names); ++column)
    if (is_among(roles[column], "- nx ny nz red green blue")) guessed[column] = kLeftOut;
  guess_columns(values, guessed);
  for (int column = 0; column < count(names); ++column)
    if (is_among(guessed[column], "x y z")) {
      names[column] = guessed[column];
    } else if (is_among(lower_case(roles[column]), "x y z")) {
      names[column] += "_value";
    }
  return roles_of(names);
}

/// Makes the heading as wide as the rows.
void align(Heading& heading, const Row& typical, const Dialect& dialect) {
  const int missing = count(typical.cells) - count(heading.names);
  if (missing <= 0) return;
  if (missing == 1 && std::isnan(typical.values[0])) {  // R leaves its row names unheaded.
    heading.names.insert(heading.names.begin(), "");
  } else if (dialect.separator == ',') {
    refuse("The header on line ", heading.line + 1, " has ", heading.names.size(),
           " columns but the rows have ", typical.cells.size(),
           ". If the numbers hold commas, save the table with semicolons; otherwise assign the "
           "columns (--columns).");
  }
  while (heading.names.size() < typical.cells.size())
    heading.names.push_back(concat("column_", heading.names.size() + 1));
}

/// The start of the table, with every column left out.
TablePreview unassigned(const std::vector<Row>& rows, int first_row,
                        std::vector<std::string> names) {
  const int width = std::max(count(typical_row(rows).cells), count(names));
  if (!names.empty()) names.resize(width);
  TablePreview preview{std::move(names), std::vector(width, std::string(kLeftOut)), {}};
  for (const Row& row : std::span(rows).subspan(first_row)) {
    if (row.numbers < 3) continue;
    std::vector<std::string>& cells = preview.rows.emplace_back(width);
    for (int k = 0; k < std::min(width, count(row.cells)); ++k)
      cells[k] = without_doubled_quotes(readable(row.cells[k]));
    if (count(preview.rows) == kPreviewRows) break;
  }
  return preview;
}

std::vector<std::string> roles_found(const std::vector<Row>& rows, const TableLayout& layout,
                                     const Heading& heading, const TableHints& hints) {
  const int width = std::max(count(typical_row(rows).cells), count(heading.names));
  if (!hints.columns.empty()) return roles_given(hints.columns, width);
  const std::span<const Row> body = std::span(rows).subspan(layout.first_row);
  NumberRows values;
  for (const Row& row : body)
    if (row.numbers >= 3 && (layout.tag.empty() || row.cells[0] == layout.tag))
      values.emplace_back(row.values).resize(width, kGap);
  if (heading.line >= 0) return roles_named(heading.names, body, values);
  std::vector<std::string> roles(width);
  guess_columns(values, roles);
  // PTS has the intensity before the colour, however much it looks like a channel.
  if (hints.pts && width > 6 && roles[3] == "red" && roles[6] == "column_7") {
    std::rotate(roles.begin() + 3, roles.begin() + 6, roles.begin() + 7);
    roles[3] = "intensity";
  }
  if (hints.pts && width > 3 && roles[3] == "column_4") roles[3] = "intensity";
  return roles;
}

}  // namespace

std::vector<std::string> roles_given(std::string_view columns, int width) {
  std::vector<std::string> names =
      names_in(columns, columns.find(',') == std::string_view::npos ? ' ' : ',');
  if (count(names) > width)
    refuse("The columns ", excerpt(columns), " are ", names.size(), ", but the table has ", width,
           ".");
  names.resize(width);
  for (std::string& name : names)
    if (name.empty() || name == "_") name = kLeftOut;
  if (!names_position(names))
    refuse("The columns ", excerpt(columns), " must include x, y and z, as in \"x,y,z,pressure\".");
  return roles_of(names);
}

std::string guessed_columns_note(const std::vector<std::string>& roles) {
  std::string list;
  for (const std::string& role : roles) append(list, list.empty() ? "" : ",", role);
  return concat("Took the columns as ", list, ". If that is wrong, assign them (--columns).");
}

bool moves_position(std::string_view line, const TableLayout& layout) {
  const auto named = find_roles(roles_of(names_in(line, layout.dialect.separator)), kPositionRoles);
  const auto before = find_roles(roles_of(layout.preview.names), kPositionRoles);
  return named[0] >= 0 && before[0] >= 0 && named != before;
}

TableLayout find_layout(const std::vector<std::string>& lines, const TableHints& hints) {
  TableLayout layout{.dialect = require_dialect(lines)};
  std::vector<Row> rows;
  rows.reserve(lines.size());
  for (const std::string& line : lines) rows.push_back(parse_row(line, layout.dialect));
  const Row& typical = typical_row(rows);
  layout.first_row = find_first_row(rows, typical);
  Heading heading = find_heading(lines, layout, count(typical.cells));
  if (heading.line < 0 && typical.cells[0] == "p") layout.tag = "p";  // As Hoppe's programs write.

  std::vector<std::string> roles;
  try {
    if (heading.line >= 0 && hints.columns.empty()) align(heading, typical, layout.dialect);
    roles = roles_found(rows, layout, heading, hints);
    if (!names_position(roles))
      refuse("No three columns look like x, y and z. Assign them (--columns).");
  } catch (const InputError& error) {
    throw ColumnsError(error.what(), unassigned(rows, layout.first_row, heading.names));
  }
  if (hints.columns.empty() && count(roles) > 3 && !names_position(heading.names))
    layout.notes.push_back(guessed_columns_note(roles));
  if (layout.dialect.decimal_mark == ',')
    layout.notes.emplace_back("Took commas as decimal marks.");
  layout.preview = unassigned(rows, layout.first_row, heading.names);
  layout.preview.roles = std::move(roles);
  const auto [x, y, z] = find_roles(layout.preview.roles, kPositionRoles);
  layout.degrees =
      z < count(heading.names) && x < count(heading.names) && names_longitude(heading.names[x]);
  layout.unit = layout.degrees ? unit_in(heading.names[z]) : find_unit(lines, layout, heading);
  return layout;
}

}  // namespace alphasolid
