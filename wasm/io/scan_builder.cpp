#include "io/scan_builder.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "io/column_names.h"
#include "io/refusal.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

/// Of single precision: 1 GB, so that the points and the stages' own data fit beside them.
constexpr std::uint64_t kMostValues = 250'000'000;
constexpr int kMostFileFaces = 2 * kMostPoints;
constexpr int kMostGaps = 10 * kMostPoints;

void scale_colour_to_bytes(std::vector<Field>& fields) {
  const Colours colours(fields);
  float largest = 0;
  for (const Field& field : fields)
    if (colours.includes(field))
      for (const float value : field.values) largest = std::max(largest, value);
  constexpr float kOvershoot = 1.1F;  // Filters leave colours a little above their range.
  const float factor = largest <= kOvershoot ? 255 : largest <= 255 * kOvershoot ? 1 : 1 / 257.0F;
  for (Field& field : fields)
    if (colours.includes(field))
      for (float& value : field.values) value *= factor;
}

}  // namespace

void check_capacity(std::uint64_t points, std::size_t values_each) {
  if (points > kMostPoints)
    refuse("The scan has more than ", kMostPoints / 1'000'000,
           " million points, which is the limit. Crop or subsample it first, for example in "
           "CloudCompare.");
  if (points * values_each > kMostValues)
    refuse("The scan's ", values_each,
           " values for each point exceed the memory limit. "
           "Export it with fewer fields or fewer points.");
}

ScanBuilder::ScanBuilder(const std::vector<std::string>& roles)
    : position_columns_(find_roles(roles, kPositionRoles)),
      normal_columns_(find_roles(roles, kNormalRoles)) {
  if (position_columns_[0] < 0)
    refuse("The points lack an x, y or z coordinate. Export the scan with all three.");
  for (int column = 0; column < count(roles); ++column) {
    const auto is_in = [&](const std::array<int, 3>& columns) {
      return std::count(columns.begin(), columns.end(), column) > 0;
    };
    if (roles[column] == kLeftOut || is_in(position_columns_) || is_in(normal_columns_)) continue;
    field_columns_.emplace_back(column);
    file_.scan.fields.push_back({roles[column], {}});
  }
}

void ScanBuilder::reserve(std::uint64_t points) {
  const bool normals = normal_columns_[0] >= 0;
  check_capacity(points, field_columns_.size() + (normals ? 3 : 0));
  file_.scan.points.reserve(points);
  if (normals) file_.scan.normals.reserve(points);
  for (Field& field : file_.scan.fields) field.values.reserve(points);
}

void ScanBuilder::add(std::span<const double> row) {
  Scan& scan = file_.scan;
  const Vec3 point(row[position_columns_[0]], row[position_columns_[1]], row[position_columns_[2]]);
  if (!std::isfinite(point.x() + point.y() + point.z())) {
    if (++file_.skipped > kMostGaps) check_capacity(file_.skipped, 0);
    points_before_gap_.push_back(count(scan.points));
    return;
  }
  if (scan.points.size() == scan.points.capacity()) {
    const std::uint64_t size = scan.points.size();
    reserve(std::max(size + 1, std::min<std::uint64_t>(size + size / 2, kMostPoints)));
  }
  scan.points.push_back(point);
  if (normal_columns_[0] >= 0) {
    const Vec3f normal(narrowed(row[normal_columns_[0]]), narrowed(row[normal_columns_[1]]),
                       narrowed(row[normal_columns_[2]]));
    scan.normals.push_back(normal.allFinite() ? normal : Vec3f::Zero());
  }
  for (int f = 0; f < count(field_columns_); ++f)
    field_columns_[f].add(row[field_columns_[f].column()], scan.fields[f].values);
}

void ScanBuilder::start_grid(std::uint64_t width, std::uint64_t height) {
  if (width > 1 && height > 1 && width <= std::numeric_limits<int>::max() / height)
    grid_ = Grid{.width = static_cast<int>(width), .height = static_cast<int>(height)};
}

void ScanBuilder::add(std::span<const double> row, std::uint64_t grid_column,
                      std::uint64_t grid_row) {
  add(row);
  if (!grid_ || grid_->cells.size() == file_.scan.points.size()) return;
  if (std::cmp_greater_equal(grid_column, grid_->width) ||
      std::cmp_greater_equal(grid_row, grid_->height))
    return grid_.reset();
  grid_->cells.push_back(static_cast<int>(grid_row) * grid_->width + static_cast<int>(grid_column));
}

void ScanBuilder::add_polygon(std::span<const double> corners, int texture,
                              std::span<const Vec2> places) {
  const auto index = [&](int k) {
    return corners[k] >= 0 && corners[k] < kMostGaps ? static_cast<int>(corners[k]) : -1;
  };
  for (int k = 2; k < count(corners); ++k) {
    if (texture >= 0) {
      file_.decals.resize(file_.faces.size());
      file_.decals.push_back(
          {texture,
           {places[0].cast<float>(), places[k - 1].cast<float>(), places[k].cast<float>()}});
    }
    file_.faces.push_back({index(0), index(k - 1), index(k)});
  }
  if (count(file_.faces) > kMostFileFaces)
    refuse("The mesh has more than ", kMostFileFaces / 1'000'000,
           " million triangles, which is the limit. Export its vertices alone.");
}

void ScanBuilder::add_strip(std::span<const double> corners) {
  for (std::size_t first = 0; first + 3 <= corners.size(); ++first)
    add_polygon(corners.subspan(first, 3));
}

int ScanBuilder::add_texture(std::string_view image, std::string_view name, const Vec3& tint) {
  constexpr int kMostTextures = 100;  // Of 12 MB each.
  const bool has_room = count(file_.textures) < kMostTextures;
  if (std::optional<Texture> texture = has_room ? Texture::decode(image, tint) : std::nullopt) {
    file_.textures.push_back(std::move(*texture));
    return count(file_.textures) - 1;
  }
  file_.notes.push_back(concat("The texture ", excerpt(name), " gives no colour: ",
                               !has_room ? "there are too many."
                               : image.empty()
                                   ? "no PNG or JPEG image of it was opened with the mesh."
                                   : "it is not a sound PNG or JPEG image."));
  return -1;
}

void ScanBuilder::renumber_faces() {
  if (file_.faces.empty()) return;
  std::vector<int> point_of_row;
  auto gap = points_before_gap_.begin();
  for (int point = 0; count(point_of_row) < rows();) {
    const bool skipped = gap != points_before_gap_.end() && *gap == point;
    point_of_row.push_back(skipped ? -1 : point++);
    if (skipped) ++gap;
  }
  for (Triangle& face : file_.faces)
    for (int& corner : face) corner = corner >= 0 && corner < rows() ? point_of_row[corner] : -1;
  const auto is_broken = [](const Triangle& face) {
    return std::min({face[0], face[1], face[2]}) < 0;
  };
  if (!file_.decals.empty()) {
    file_.decals.resize(file_.faces.size());
    int kept = 0;
    for (int f = 0; f < count(file_.faces); ++f)
      if (!is_broken(file_.faces[f])) file_.decals[kept++] = file_.decals[f];
    file_.decals.resize(kept);
  }
  const auto broken = std::erase_if(file_.faces, is_broken);
  if (broken > 0)
    file_.notes.push_back(
        concat("Skipped ", counted(broken, "triangle"), " with a missing vertex."));
}

void ScanBuilder::paint_vertices() {
  for (Field& field : file_.scan.fields) {
    const int channel = colour_channel(field.name);
    for (int f = 0; channel >= 0 && f < count(file_.decals); ++f) {
      const auto& [texture, places] = file_.decals[f];
      for (int k = 0; texture >= 0 && k < 3; ++k)
        field.values[file_.faces[f][k]] = file_.textures[texture].at(places[k])[channel];
    }
  }
}

/// Depth cameras and lidars write 0 0 0 where they saw nothing. A true point there is not repeated.
void ScanBuilder::drop_missing_returns() {
  constexpr int kLeastRepeats = 3;
  const std::vector<Vec3>& points = file_.scan.points;
  const auto is_zero = [](const Vec3& point) { return point.isZero(0); };
  const auto zeros = std::count_if(points.begin(), points.end(), is_zero);
  if (zeros < kLeastRepeats || zeros == count(points) || !file_.faces.empty()) return;
  Flags missing(points.size());
  std::transform(points.begin(), points.end(), missing.begin(), is_zero);
  erase_points(file_.scan, missing);
  file_.notes.push_back(concat("Took ", counted(zeros, "point"), " at 0 0 0 as gaps."));
}

ScanFile ScanBuilder::finish(std::string format, ColourScale scale) && {
  renumber_faces();
  Scan& scan = file_.scan;
  for (int f = 0; f < count(scan.fields); ++f)
    if (const double origin = field_columns_[f].finish(scan.fields[f].values); origin != 0)
      file_.field_origins[scan.fields[f].name] = origin;
  if (scale == ColourScale::kUnknown) scale_colour_to_bytes(scan.fields);
  paint_vertices();
  if (std::all_of(scan.normals.begin(), scan.normals.end(),
                  [](const Vec3f& normal) { return normal.isZero(0); }))
    scan.normals = std::vector<Vec3f>();
  std::erase_if(scan.fields, [](const Field& field) {
    return std::all_of(field.values.begin(), field.values.end(),
                       [](float value) { return std::isnan(value); });
  });
  if (!scan.points.empty())
    scan.views.push_back({.end = scan.points.size(), .grid = std::move(grid_)});
  drop_missing_returns();
  file_.format = std::move(format);
  return std::move(file_);
}

}  // namespace alphasolid
