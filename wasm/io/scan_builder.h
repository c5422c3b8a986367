#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "io/field_column.h"
#include "io/scan_file.h"

namespace alphasolid {

/// More than any scanner writes. It bounds what a damaged header can ask for.
constexpr std::size_t kMostColumns = 1000;

/// Throws InputError if so many points, with so many numbers beside each, would not fit in memory.
void check_capacity(std::uint64_t points, std::size_t values_each);

enum class ColourScale {
  kBytes,   // From 0 to 255.
  kUnknown  // To 1, 255 or 65535, whichever the largest value suggests.
};

/// Turns rows of numbers into a scan. Every reader ends here.
class ScanBuilder {
 public:
  /// `roles` are as roles_of gives them. Throws InputError if x, y and z are not among them.
  explicit ScanBuilder(const std::vector<std::string>& roles);

  /// For a count that has been checked against the file's size.
  void reserve(std::uint64_t points);
  /// Takes a value for each role. A row whose position is not finite is counted and skipped.
  void add(std::span<const double> row);
  /// Corners count the rows, from zero. They may be added before the rows are.
  /// With a texture, each has one of `places` in it.
  void add_polygon(std::span<const double> corners, int texture = -1,
                   std::span<const Vec2> places = {});
  void add_strip(std::span<const double> corners);
  /// Gives its number, or -1 with a note if it cannot be decoded. Needs the roles of colour.
  int add_texture(std::string_view image, std::string_view name, const Vec3& tint = Vec3::Ones());

  /// Has the rows that follow remember their cells, for the view's grid.
  void start_grid(std::uint64_t width, std::uint64_t height);
  /// As `add`, for a row of a grid. A cell outside it shows that there is no grid after all.
  void add(std::span<const double> row, std::uint64_t grid_column, std::uint64_t grid_row);

  std::int64_t rows() const { return count(file_.scan.points) + file_.skipped; }
  /// The scan has one view, unless it has no points.
  ScanFile finish(std::string format, ColourScale scale = ColourScale::kUnknown) &&;

 private:
  void renumber_faces();
  void paint_vertices();
  void drop_missing_returns();

  ScanFile file_;
  std::optional<Grid> grid_;
  std::array<int, 3> position_columns_;
  std::array<int, 3> normal_columns_;
  std::vector<FieldColumn> field_columns_;
  std::vector<int> points_before_gap_;  // For each skipped row.
};

}  // namespace alphasolid
