#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// A quantity measured at each point. NaN is a gap. Colour is `red`, `green` and `blue`, 0 to 255.
struct Field {
  std::string name;
  std::vector<float> values;
};

/// The raster of a depth camera or a range scanner. A cell with no return has no point.
struct Grid {
  int width = 0;
  int height = 0;
  std::vector<int> cells;  // For each of the view's points, row * width + column.
};

/// The points of one file, or of one of a file's scans.
struct View {
  std::string name;
  std::size_t begin = 0;  // Its points are Scan::points[begin, end). There is at least one.
  std::size_t end = 0;
  /// From the view's own coordinates to the scan's. The points have had it applied.
  Eigen::Isometry3d pose = Eigen::Isometry3d::Identity();
  /// Where the points were seen from, in the scan's coordinates, if the file states or implies it.
  std::optional<Vec3> sensor;
  std::optional<Grid> grid;
  std::string unit;  // As in ScanFile::unit, of the file that it came from.

  std::size_t size() const { return end - begin; }
};

/// Points as they were read, in the scan's own coordinates, all finite.
struct Scan {
  std::vector<Vec3> points;
  std::vector<Vec3f> normals;  // Empty, or one for each point. Any of them may be wrong.
  std::vector<Field> fields;
  std::vector<View> views;  // Empty, or in the order of their points and covering them all.
};

/// The view that a point belongs to, or null in a scan that has no views.
const View* view_of(const Scan& scan, std::size_t point);

/// The scan's views, or one nameless view of all its points if it has none.
std::vector<View> views_or_whole(const Scan& scan);

/// Deletes the flagged points with their normals, values and cells, and any view that is left
/// empty.
void erase_points(Scan& scan, const Flags& flagged);

}  // namespace alphasolid
