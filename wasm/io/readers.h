#pragma once

#include <string_view>

#include "io/decode/file_reader.h"
#include "io/neighbours.h"
#include "io/scan_file.h"

/// A reader for each format, behind read_scan. Each starts at the file's first character, and
/// throws InputError.
namespace alphasolid {

ScanFile read_ply(FileReader& reader);
ScanFile read_pcd(FileReader& reader);
ScanFile read_las(FileReader& reader);
ScanFile read_e57(FileReader& reader);
ScanFile read_ptx(FileReader& reader);
ScanFile read_obj(FileReader& reader, const Neighbours& neighbours);
ScanFile read_off(FileReader& reader);
ScanFile read_text_stl(FileReader& reader);
ScanFile read_binary_stl(FileReader& reader);
ScanFile read_gltf(FileReader& reader, const Neighbours& neighbours);
ScanFile read_legacy_vtk(FileReader& reader);
ScanFile read_xml_vtk(FileReader& reader);
ScanFile read_npy(FileReader& reader, std::string_view columns);
ScanFile read_npz(const Neighbours& archive, std::string_view columns);
ScanFile read_3mf(const Neighbours& archive);
ScanFile read_splat(FileReader& reader);
/// KITTI's four floats to a point, or the five of nuScenes.
ScanFile read_lidar_sweep(FileReader& reader, bool has_rings);
ScanFile read_text_colmap(FileReader& reader);
ScanFile read_binary_colmap(FileReader& reader);

/// Whether the text has just the lines that its first would announce in OFF. Goes back to the
/// start.
bool is_off_without_keyword(FileReader& reader);

constexpr std::string_view kSplatNote =
    "Took the Gaussian splats' centres as points, with their mean colour.";

struct TableHints {
  std::string_view columns;  // As in ReadOptions.
  bool pts = false;          // Whether a line with one number is sure to count the rows after it.
};

ScanFile read_table(FileReader& reader, const TableHints& hints);

}  // namespace alphasolid
