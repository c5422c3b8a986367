#include "io/read_scan.h"

#include <algorithm>

#include "io/decode/numbers.h"
#include "io/decode/scalar.h"
#include "io/readers.h"
#include "io/refusal.h"

namespace alphasolid {
namespace {

constexpr std::size_t kSniffedBytes = 1 << 16;

/// Files that are dropped by mistake, and those whose rows of numbers are not all points.
void refuse_known_strangers(std::string_view start) {
  constexpr std::array<std::array<std::string_view, 2>, 28> kStrangers = {{
      {"\x89PNG", "a PNG image"},
      {"\xff\xd8\xff", "a JPEG image"},
      {"%PDF", "a PDF document"},
      {"PK\x03\x04", "a ZIP archive, such as a workbook"},
      {"\xd0\xcf\x11\xe0", "an Office document"},
      {"7z\xbc\xaf", "a 7-Zip archive"},
      {"Rar!", "a RAR archive"},
      {"\x89HDF", "an HDF5 file"},
      {"DRACO", "a Draco file"},
      {"Kaydara FBX", "an FBX model"},
      {"; FBX", "an FBX model"},
      {"ISO-10303-21", "a STEP model"},
      {"version https://git-lfs", "a Git LFS pointer"},
      {"<!DOCTYPE", "a web page"},
      {"<html", "a web page"},
      {"<?xml", "an XML document"},
      {"#VRML", "a VRML model"},
      {"#Inventor", "an Inventor model"},
      {"$MeshFormat", "a Gmsh mesh"},
      {"MeshVersionFormatted", "a Medit mesh"},
      {"*Heading", "an Abaqus model"},
      {"*HEADING", "an Abaqus model"},
      {"NRRD0", "an NRRD volume"},
      {"ncols ", "an Esri height grid"},
      {"NCOLS ", "an Esri height grid"},
      {"DSAA", "a Surfer height grid"},
      {"# Image list with two lines", "COLMAP's list of images (its points are in points3D.txt)"},
      {"# Camera list with one line", "COLMAP's list of cameras (its points are in points3D.txt)"},
  }};
  for (const auto& [signature, kind] : kStrangers)
    if (start.starts_with(signature))
      refuse("The file is ", kind,
             ", not a scan that can be read. Export the points as PLY, E57, LAS, CSV or XYZ.");
}

bool has_size_of_binary_stl(std::string_view start, std::uint64_t size) {
  return start.size() > 84 &&
         size == 84 + 50 * std::uint64_t{load<std::uint32_t>(start.data() + 80)};
}

bool is_binary(std::string_view start) {
  constexpr std::size_t kRarest = 100;  // Text may hold a stray control character or two.
  const std::size_t controls = std::count_if(
      start.begin(), start.end(), [](char c) { return static_cast<unsigned char>(c) < '\t'; });
  return controls > start.size() / kRarest;
}

/// The words of the first lines that are not comments.
std::vector<std::vector<std::string>> first_statements(std::string_view start) {
  constexpr std::size_t kStatements = 30;
  std::vector<std::vector<std::string>> statements;
  while (!start.empty() && statements.size() < kStatements) {
    const std::string_view line = start.substr(0, start.find_first_of("\r\n"));
    start.remove_prefix(std::min(line.size() + 1, start.size()));
    std::vector<std::string> words = words_of(line.substr(0, line.find('#')));
    if (!words.empty()) statements.push_back(std::move(words));
  }
  return statements;
}

bool is_off_keyword(std::string_view word) {
  const std::size_t at = word.find("OFF");
  return at != std::string_view::npos &&
         is_among(word.substr(0, at + 3),
                  "OFF COFF NOFF CNOFF NCOFF STOFF STCOFF STNOFF STCNOFF") &&
         (at + 3 == word.size() || is_digit(word[at + 3]));
}

bool has_ptx_header(const std::vector<std::vector<std::string>>& statements) {
  constexpr std::array<std::size_t, 10> kWords = {1, 1, 3, 3, 3, 3, 4, 4, 4, 4};
  return statements.size() >= kWords.size() &&
         std::equal(kWords.begin(), kWords.end(), statements.begin(),
                    [](std::size_t size, const auto& words) {
                      return words.size() == size && parse_number(words[0]);
                    });
}

std::optional<ScanFile> read_package(const ReadOptions& options) {
  const std::vector<std::string> members = options.neighbours.members();
  const auto holds = [&](std::string_view ending) {
    return std::any_of(members.begin(), members.end(),
                       [&](const std::string& path) { return lower_case(path).ends_with(ending); });
  };
  if (holds(".model")) return read_3mf(options.neighbours);
  if (holds(".npy")) return read_npz(options.neighbours, options.columns);
  return {};
}

std::optional<ScanFile> read_by_signature(FileReader& reader, const ReadOptions& options) {
  const std::string_view start = reader.peek(kSniffedBytes);
  if (start.starts_with("LASF")) return read_las(reader);
  if (start.starts_with("ASTM-E57")) return read_e57(reader);
  if (start.starts_with("\x93NUMPY")) return read_npy(reader, options.columns);
  if (start.starts_with("PK")) return read_package(options);
  if (is_gltf(start)) return read_gltf(reader, options.neighbours);
  if (lower_case(start.substr(0, 14)) == "# vtk datafile") return read_legacy_vtk(reader);
  if (start.substr(0, 1024).find("<VTKFile") != std::string_view::npos) return read_xml_vtk(reader);
  if (has_size_of_binary_stl(start, reader.size())) return read_binary_stl(reader);
  return {};
}

/// For the binary formats that have no signature. `name` is in lower case.
std::optional<ScanFile> read_by_name(FileReader& reader, std::string_view name) {
  const std::string_view start = reader.peek(kSniffedBytes);
  const bool is_other = start.starts_with("ply") || start.starts_with("# .PCD") ||
                        start.starts_with("\xff\xfe") || !is_binary(start);
  if (is_other) return {};
  if (name.ends_with(".stl")) return read_binary_stl(reader);
  if (name.ends_with(".splat")) return read_splat(reader);
  if (!name.ends_with(".bin")) return {};
  if (start.starts_with("CCB2"))
    refuse("The file is in CloudCompare's own format. Save it from there as PLY or E57.");
  if (name.find("points3d") != std::string_view::npos) return read_binary_colmap(reader);
  return read_lidar_sweep(reader, name.ends_with(".pcd.bin"));
}

ScanFile read_text(FileReader& reader, std::string_view name, const ReadOptions& options) {
  reader.start_text();
  const std::string start(reader.peek(kSniffedBytes));
  if (start.find_first_not_of(" \t\r\n") == std::string::npos && start.size() < kSniffedBytes)
    refuse("The file is empty. Export the scan again.");
  refuse_known_strangers(start);
  if (readable(start.substr(0, 32)).find("# vtk DataFile") != std::string::npos)
    refuse_damaged("its VTK header has been changed, perhaps by a text editor");
  const auto statements = first_statements(start);
  const auto has = [&](std::string_view keywords, std::size_t least_words) {
    return std::any_of(statements.begin(), statements.end(), [&](const auto& words) {
      return words.size() >= least_words && is_among(lower_case(words[0]), keywords);
    });
  };
  const std::string first = statements.empty() ? "" : statements[0][0];
  if (lower_case(first) == "ply") return read_ply(reader);
  if (start.starts_with("# .PCD") || (has("fields columns", 4) && has("data", 2)))
    return read_pcd(reader);
  if (is_off_keyword(first)) return read_off(reader);
  if (is_binary(start))
    refuse(
        "The file is not in a format that can be recognised. Export the points as PLY, E57, "
        "LAS, CSV or XYZ.");
  if (has("facet", 1) && has("vertex", 4)) return read_text_stl(reader);
  if (has("v", 4) || (name.ends_with(".obj") && has("mtllib o g vn vt", 1)))
    return read_obj(reader, options.neighbours);
  if (has_ptx_header(statements)) return read_ptx(reader);
  if (start.starts_with("# 3D point list") ||
      (name == "points3d.txt" && !statements.empty() && statements[0].size() >= 8))
    return read_text_colmap(reader);
  if (is_off_without_keyword(reader)) return read_off(reader);
  return read_table(reader, {options.columns, name.ends_with(".pts")});
}

ScanFile read_any(FileReader& reader, std::string_view given_name, const ReadOptions& options) {
  std::string name = lower_case(given_name.substr(given_name.rfind('/') + 1));
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  if (auto file = read_by_signature(reader, options)) return std::move(*file);
  refuse_known_strangers(reader.peek(kSniffedBytes));
  if (auto file = read_by_name(reader, name)) return std::move(*file);
  return read_text(reader, name, options);
}

/// After the file, and in a file of several after their own names or their numbers.
void name_views(ScanFile& file, std::string_view name) {
  std::vector<View>& views = file.scan.views;
  for (int k = 0; k < count(views); ++k) {
    const std::string own = views[k].name.empty() ? concat("scan ", k + 1) : views[k].name;
    views[k].name = count(views) == 1 ? readable(name) : concat(readable(name), ", ", own);
    views[k].unit = file.unit;
  }
}

}  // namespace

ScanFile read_scan(const ByteSource& source, std::string_view name, const ReadOptions& options,
                   Progress& progress) {
  try {
    FileReader reader(source, progress);
    ScanFile file = read_any(reader, name, options);
    if (file.scan.points.empty())
      refuse("The file holds no points", file.skipped > 0 ? " with finite coordinates" : "",
             ". Export the scan again.");
    if (file.skipped > 0 && file.table.roles.empty())
      file.notes.push_back(
          concat("Skipped ", counted(file.skipped, "record"), " with no valid position."));
    if (!options.columns.empty() && file.table.roles.empty())
      file.notes.push_back(
          concat("The columns were not applied: ", file.format, " names its own."));
    name_views(file, name);
    return file;
  } catch (const ColumnsError& error) {
    throw ColumnsError(concat(readable(name), ": ", error.what()), error.table());
  } catch (const InputError& error) {
    refuse(readable(name), ": ", error.what());
  }
}

bool is_gltf(std::string_view start) {
  const auto has = [&](std::string_view key) { return start.find(key) != std::string_view::npos; };
  const std::size_t first = start.find_first_not_of(" \t\r\n\xef\xbb\xbf");
  return start.starts_with("glTF") ||
         (first != std::string_view::npos && start[first] == '{' &&
          (has("\"asset\"") || has("\"accessors\"") || has("\"buffers\"")));
}

}  // namespace alphasolid
