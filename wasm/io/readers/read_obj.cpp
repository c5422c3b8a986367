#include <map>

#include "io/decode/numbers.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"

namespace alphasolid {
namespace {

/// A backslash at the end of a line joins the next one to it.
void join_continued(FileReader& reader, std::string_view& line, std::string& joined) {
  joined = line;
  while (joined.ends_with('\\')) {
    joined.back() = ' ';
    if (next_statement(reader, line)) joined += line;
  }
  line = trimmed(joined);
}

/// A file's name follows any options, such as "-s 1 1 1" or "-clamp on", and may hold blanks.
std::string_view image_path(std::string_view line) {
  for (std::string_view rest = line;; line = rest) {
    const std::string_view word = take_word(rest);
    const bool is_option = word.starts_with('-') || parse_number(word) || is_among(word, "on off");
    if (!is_option || rest.empty()) return trimmed(line);
  }
}

class ObjReader {
 public:
  ObjReader(FileReader& reader, const Neighbours& neighbours)
      : reader_(reader), neighbours_(neighbours) {}

  ScanFile read() && {
    std::string joined;
    for (std::string_view line; next_statement(reader_, line);) {
      const std::string keyword(take_word(line));
      if (line.ends_with('\\')) join_continued(reader_, line, joined);
      if (keyword == "v") add_vertex(line);
      if (keyword == "f") add_face(line);
      if (keyword == "vn" && count(normals_) <= kMostPoints) add_normal(line);
      if (keyword == "vt" && count(places_) <= 6 * kMostPoints) add_place(line);
      if (keyword == "mtllib") read_materials(trimmed(line));
      if (keyword == "usemtl") use_material(std::string(trimmed(line)));
    }
    ScanFile file = std::move(builder_).finish("OBJ");
    // Only in a point cloud do the normals go with the vertices, one by one.
    if (file.faces.empty() && file.skipped == 0 && normals_.size() == file.scan.points.size())
      file.scan.normals = std::move(normals_);
    if (!missing_library_.empty() && !places_.empty())
      file.notes.push_back(concat("The colours are described in ", excerpt(missing_library_),
                                  ". Open it and its images together with this file."));
    return file;
  }

 private:
  /// A weight may follow the position, or a colour, or both.
  void add_vertex(std::string_view line) {
    std::array<double, 6> row{};
    int given = 0;
    for (; given < count(row) && (given < 3 || !line.empty()); ++given)
      row[given] = take_number(reader_, line);
    if (given < count(row)) std::fill(row.begin() + 3, row.end(), kGap);
    builder_.add(row);
  }

  void add_normal(std::string_view line) {
    Vec3f& normal = normals_.emplace_back();
    for (float& part : normal) part = static_cast<float>(take_number(reader_, line));
    if (!normal.allFinite()) normal.setZero();
  }

  /// OBJ counts up from the image's bottom.
  void add_place(std::string_view line) {
    const double u = parse_number(take_word(line)).value_or(0);
    places_.emplace_back(u, 1 - parse_number(take_word(line)).value_or(0));
  }

  /// Corners are "v", "v/vt", "v/vt/vn" or "v//vn". They count from one, or back from the last.
  void add_face(std::string_view line) {
    const auto from_zero = [](double index, std::int64_t known) {
      return index < 0 ? static_cast<double>(known) + index : index - 1;
    };
    corners_.clear();
    corner_places_.clear();
    for (auto word = take_word(line); !word.empty(); word = take_word(line)) {
      std::string_view vertex = word.substr(0, word.find('/'));
      word.remove_prefix(std::min(vertex.size() + 1, word.size()));
      corners_.push_back(from_zero(take_number(reader_, vertex), builder_.rows()));
      if (texture_ < 0) continue;
      const double place =
          from_zero(parse_number(word.substr(0, word.find('/'))).value_or(0), count(places_));
      if (place >= 0 && place < count(places_))
        corner_places_.push_back(places_[static_cast<int>(place)]);
    }
    builder_.add_polygon(corners_, corner_places_.size() == corners_.size() ? texture_ : -1,
                         corner_places_);
  }

  void read_materials(std::string_view path) {
    const std::optional<std::string> text = neighbours_.bytes(path);
    if (!text) {
      missing_library_ = path;
      return;
    }
    const MemorySource source(*text);
    Progress silent;
    FileReader library(source, silent);
    library.start_text();
    std::string material;
    for (std::string_view line; library.next_line(line);) {
      const std::string keyword = lower_case(take_word(line));
      if (keyword == "newmtl") material = trimmed(line);
      if (keyword == "map_kd") images_[material] = image_path(line);
    }
  }

  void use_material(const std::string& material) {
    texture_ = -1;
    const auto image = images_.find(material);
    if (image == images_.end()) return;
    const std::string& path = image->second;
    if (!textures_.contains(path))
      textures_[path] = builder_.add_texture(neighbours_.bytes(path).value_or(""), path);
    texture_ = textures_[path];
  }

  FileReader& reader_;
  const Neighbours& neighbours_;
  ScanBuilder builder_{{"x", "y", "z", "red", "green", "blue"}};
  std::vector<Vec3f> normals_;
  std::vector<Vec2> places_;
  std::map<std::string, std::string> images_;  // By material.
  std::map<std::string, int> textures_;        // By image.
  int texture_ = -1;
  std::string missing_library_;
  std::vector<double> corners_;
  std::vector<Vec2> corner_places_;
};

}  // namespace

ScanFile read_obj(FileReader& reader, const Neighbours& neighbours) {
  return ObjReader(reader, neighbours).read();
}

}  // namespace alphasolid
