#include "io/decode/scalar.h"
#include "io/readers.h"
#include "io/readers/point_set.h"
#include "io/refusal.h"
#include "io/scan_builder.h"

namespace alphasolid {
namespace {

/// STL repeats each vertex for every facet that has it. This merges the repeats.
class Facets {
 public:
  void add_corner(const Vec3& point) {
    const int known = distinct_.size();
    const int vertex = point.allFinite() ? distinct_.insert(point) : -1;
    if (vertex == known) builder_.add({point.data(), 3});
    corners_.push_back(vertex);
  }

  void close_facet() {
    builder_.add_polygon(corners_);
    corners_.clear();
  }

  ScanFile finish() && { return std::move(builder_).finish("STL"); }

 private:
  ScanBuilder builder_{{"x", "y", "z"}};
  PointSet distinct_;
  std::vector<double> corners_;
};

}  // namespace

ScanFile read_text_stl(FileReader& reader) {
  Facets facets;
  bool inside_solid = false;
  for (std::string_view line; next_statement(reader, line);) {
    const std::string keyword = lower_case(take_word(line));
    if (keyword == "vertex") {
      Vec3 point;
      for (double& coordinate : point) coordinate = take_number(reader, line);
      facets.add_corner(point);
    } else if (keyword == "endloop") {
      facets.close_facet();
    } else if (keyword == "facet" || keyword.starts_with("endsolid") || keyword == "end") {
      inside_solid = keyword == "facet";
    }
  }
  if (inside_solid) refuse_cut_short("at line ", reader.line_number(), ", before \"endsolid\"");
  return std::move(facets).finish();
}

ScanFile read_binary_stl(FileReader& reader) {
  constexpr std::size_t kTitleBytes = 80, kFacetBytes = 50, kVectorBytes = 12;
  reader.take(kTitleBytes);
  const auto triangles = load<std::uint32_t>(reader.take(4).data());
  reader.expect(triangles, kFacetBytes, "triangle");
  Facets facets;
  for (std::uint32_t t = 0; t < triangles; ++t) {
    const char* facet = reader.take(kFacetBytes).data();
    for (std::size_t k = 1; k <= 3; ++k) {  // The normal comes first.
      const char* at = facet + k * kVectorBytes;
      facets.add_corner(Vec3(load<float>(at), load<float>(at + 4), load<float>(at + 8)));
    }
    facets.close_facet();
  }
  return std::move(facets).finish();
}

}  // namespace alphasolid
