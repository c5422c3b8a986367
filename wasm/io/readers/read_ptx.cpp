#include "io/decode/numbers.h"
#include "io/merge.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"

namespace alphasolid {
namespace {

std::string_view header_line(FileReader& reader) {
  std::string_view line;
  if (!next_statement(reader, line)) refuse_cut_short("inside a PTX header");
  return line;
}

std::uint64_t grid_side(const FileReader& reader, std::string_view line) {
  const auto side = parse_count(line);
  if (!side || *side > UINT32_MAX)
    refuse_damaged("line ", reader.line_number(), " should give the size of a scan's grid");
  return *side;
}

Eigen::Affine3d read_pose(FileReader& reader) {
  for (int k = 0; k < 4; ++k) header_line(reader);  // The scanner's place and axes repeat the pose.
  Eigen::Affine3d pose = Eigen::Affine3d::Identity();
  for (int column = 0; column < 4; ++column) {  // The file's matrix is for row vectors.
    std::string_view line = header_line(reader);
    for (int axis = 0; axis < 3; ++axis) pose(axis, column) = take_number(reader, line);
  }
  return pose;
}

/// The points come column by column.
ScanFile read_grid(FileReader& reader, std::uint64_t columns, std::uint64_t rows) {
  const Eigen::Affine3d pose = read_pose(reader);
  const std::uint64_t cells = columns * rows;
  ScanBuilder builder({"x", "y", "z", "intensity", "red", "green", "blue"});
  builder.start_grid(columns, rows);
  std::string_view line;
  for (std::uint64_t cell = 0; cell < cells; ++cell) {
    if (!next_statement(reader, line))
      refuse_cut_short("at line ", reader.line_number(), ", after ", cell, " of a scan's ",
                       counted(cells, "point"));
    std::array<double, 7> row{};
    for (int k = 0; k < count(row); ++k)
      row[k] = k < 3 || !line.empty() ? take_number(reader, line) : kGap;
    Eigen::Map<Vec3> position(row.data());
    const bool no_return = position.isZero(0);
    position = no_return ? Vec3::Constant(kGap) : Vec3(pose * Vec3(position));
    builder.add(row, cell / rows, cell % rows);
  }
  ScanFile file = std::move(builder).finish("PTX", ColourScale::kBytes);
  for (View& view : file.scan.views) {
    view.pose =
        Eigen::Translation3d(pose.translation()) * Eigen::Quaterniond(pose.linear()).normalized();
    view.sensor = pose.translation();
  }
  return file;
}

}  // namespace

ScanFile read_ptx(FileReader& reader) {
  ScanFile file;
  for (std::string_view line; next_statement(reader, line);) {
    const std::uint64_t columns = grid_side(reader, line);
    const std::uint64_t rows = grid_side(reader, header_line(reader));
    merge(file, read_grid(reader, columns, rows));
  }
  file.unit = kMetres;
  return file;
}

}  // namespace alphasolid
