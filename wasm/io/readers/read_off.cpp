#include "io/decode/numbers.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"

namespace alphasolid {
namespace {

struct OffHeader {
  std::vector<std::string> roles = {"x", "y", "z"};
  std::uint64_t vertices = 0;
  std::uint64_t faces = 0;
};

/// Letters before "OFF" announce normals and colour. The counts may follow on the same line.
OffHeader read_off_header(FileReader& reader) {
  std::string_view line;
  next_statement(reader, line);
  const std::size_t keyword = line.find("OFF");
  const std::string_view prefix = line.substr(0, keyword == std::string_view::npos ? 0 : keyword);
  OffHeader header;
  if (prefix.find('N') != std::string_view::npos)
    header.roles.insert(header.roles.end(), {"nx", "ny", "nz"});
  if (prefix.find('C') != std::string_view::npos)
    header.roles.insert(header.roles.end(), {"red", "green", "blue"});
  if (keyword != std::string_view::npos) line = trimmed(line.substr(keyword + 3));
  if (line == "BINARY") refuse("Binary OFF files cannot be read. Export text OFF, or PLY.");
  if (line.empty() && !next_statement(reader, line)) refuse_cut_short("inside its OFF header");
  const auto vertices = parse_count(take_word(line));
  const auto faces = parse_count(take_word(line));
  if (!vertices || !faces)
    refuse_damaged("line ", reader.line_number(), " should count the vertices and faces");
  header.vertices = *vertices;
  header.faces = *faces;
  return header;
}

std::string_view next_item(FileReader& reader, std::uint64_t done, std::uint64_t total,
                           std::string_view items) {
  std::string_view line;
  if (!next_statement(reader, line))
    refuse_cut_short("at line ", reader.line_number(), ", after ", done, " of its ", total, " ",
                     items);
  return line;
}

bool lines_match_counts(FileReader& reader) {
  constexpr std::uint64_t kFewestVertices = 4;
  std::string_view line;
  if (!next_statement(reader, line)) return false;
  const auto vertices = parse_count(take_word(line)), faces = parse_count(take_word(line));
  if (!vertices || !faces || !parse_count(trimmed(line)) || *vertices < kFewestVertices ||
      *vertices > reader.size())
    return false;
  std::uint64_t lines = 0;
  for (; next_statement(reader, line); ++lines) {
    if (lines < *vertices) continue;
    const auto corners = parse_count(take_word(line));
    if (lines - *vertices >= *faces || !corners ||
        words_of(line).size() < std::max<std::uint64_t>(*corners, 3))
      return false;
  }
  return lines == *vertices + *faces;
}

}  // namespace

bool is_off_without_keyword(FileReader& reader) {
  const bool matches = lines_match_counts(reader);
  reader.start_text();
  return matches;
}

ScanFile read_off(FileReader& reader) {
  const OffHeader header = read_off_header(reader);
  ScanBuilder builder(header.roles);
  reader.expect(header.vertices, 3, "point");
  builder.reserve(header.vertices);
  std::vector<double> row(header.roles.size());
  for (std::uint64_t vertex = 0; vertex < header.vertices; ++vertex) {
    std::string_view line = next_item(reader, vertex, header.vertices, "vertices");
    for (int k = 0; k < count(row); ++k)
      row[k] = k < 3 || !line.empty() ? take_number(reader, line) : kGap;
    builder.add(row);
  }
  for (std::uint64_t face = 0; face < header.faces; ++face) {
    std::string_view line = next_item(reader, face, header.faces, "faces");
    const double corners = take_number(reader, line);
    row.clear();
    while (count(row) < corners) row.push_back(take_number(reader, line));
    builder.add_polygon(row);
  }
  return std::move(builder).finish("OFF");
}

}  // namespace alphasolid
