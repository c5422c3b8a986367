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
constexpr int kMostFaces = 2 * kMostPoints;
constexpr int kMostGaps = 10 * kMostPoints;

float narrowed(double value) {
  return std::abs(value) <= std::numeric_limits<float>::max()
             ? static_cast<float>(value)
             : std::numeric_limits<float>::quiet_NaN();
}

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
    field_columns_.push_back(column);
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
    scan.fields[f].values.push_back(narrowed(row[field_columns_[f]]));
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

void ScanBuilder::add_polygon(std::span<const double> corners) {
  const auto index = [&](int k) {
    return corners[k] >= 0 && corners[k] < kMostGaps ? static_cast<int>(corners[k]) : -1;
  };
  for (int k = 2; k < count(corners); ++k)
    file_.faces.push_back({index(0), index(k - 1), index(k)});
  if (count(file_.faces) > kMostFaces)
    refuse("The mesh has more than ", kMostFaces / 1'000'000,
           " million triangles, which is the limit. Export its vertices alone.");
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
  const auto broken = std::erase_if(file_.faces, [](const Triangle& face) {
    return std::min({face[0], face[1], face[2]}) < 0;
  });
  if (broken > 0)
    file_.notes.push_back(
        concat("Skipped ", counted(broken, "triangle"), " with a missing vertex."));
}

ScanFile ScanBuilder::finish(std::string format, ColourScale scale) && {
  renumber_faces();
  Scan& scan = file_.scan;
  if (scale == ColourScale::kUnknown) scale_colour_to_bytes(scan.fields);
  if (std::all_of(scan.normals.begin(), scan.normals.end(),
                  [](const Vec3f& normal) { return normal.isZero(0); }))
    scan.normals = std::vector<Vec3f>();
  std::erase_if(scan.fields, [](const Field& field) {
    return std::all_of(field.values.begin(), field.values.end(),
                       [](float value) { return std::isnan(value); });
  });
  if (!scan.points.empty())
    scan.views.push_back({.end = scan.points.size(), .grid = std::move(grid_)});
  file_.format = std::move(format);
  return std::move(file_);
}

}  // namespace alphasolid
