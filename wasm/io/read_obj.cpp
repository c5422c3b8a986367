#include "io/numbers.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"

namespace alphasolid {
namespace {

/// A weight may follow the position, or a colour, or both.
void add_vertex(const FileReader& reader, std::string_view line, ScanBuilder& builder) {
  std::array<double, 6> row{};
  int given = 0;
  for (; given < count(row) && (given < 3 || !line.empty()); ++given)
    row[given] = take_number(reader, line);
  if (given < count(row)) std::fill(row.begin() + 3, row.end(), kGap);
  builder.add(row);
}

/// Corners are "v", "v/vt", "v/vt/vn" or "v//vn". They count from one, or back from the last
/// vertex.
void add_face(const FileReader& reader, std::string_view line, std::vector<double>& corners,
              ScanBuilder& builder) {
  corners.clear();
  for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
    word = word.substr(0, word.find('/'));
    const double index = take_number(reader, word);
    corners.push_back(index < 0 ? static_cast<double>(builder.rows()) + index : index - 1);
  }
  builder.add_polygon(corners);
}

/// A backslash at the end of a line joins the next one to it.
void join_continued(FileReader& reader, std::string_view& line, std::string& joined) {
  joined = line;
  while (joined.ends_with('\\')) {
    joined.back() = ' ';
    if (next_statement(reader, line)) joined += line;
  }
  line = trimmed(joined);
}

}  // namespace

ScanFile read_obj(FileReader& reader) {
  ScanBuilder builder({"x", "y", "z", "red", "green", "blue"});
  std::vector<Vec3f> normals;
  std::vector<double> corners;
  std::string joined;
  for (std::string_view line; next_statement(reader, line);) {
    const std::string keyword(take_word(line));
    if (!is_among(keyword, "v f vn")) continue;
    if (line.ends_with('\\')) join_continued(reader, line, joined);
    if (keyword == "v") {
      add_vertex(reader, line, builder);
    } else if (keyword == "f") {
      add_face(reader, line, corners, builder);
    } else if (count(normals) <= kMostPoints) {
      Vec3f& normal = normals.emplace_back();
      for (float& part : normal) part = static_cast<float>(take_number(reader, line));
      if (!normal.allFinite()) normal.setZero();
    }
  }
  ScanFile file = std::move(builder).finish("OBJ");
  // Only in a point cloud do the normals go with the vertices, one by one.
  if (file.faces.empty() && file.skipped == 0 && normals.size() == file.scan.points.size())
    file.scan.normals = std::move(normals);
  return file;
}

}  // namespace alphasolid
