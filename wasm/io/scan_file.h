#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "geometry/error.h"
#include "geometry/mesh.h"
#include "io/texture.h"
#include "scan/scan.h"

namespace alphasolid {

/// What the 4 GB of WebAssembly memory hold through every stage.
constexpr int kMostPoints = 20'000'000;

inline const std::string kMetres = "m";

/// The start of a text table, and how it was understood.
struct TablePreview {
  std::vector<std::string> names;  // From the header row. Empty if there is none.
  std::vector<std::string> roles;  // For each column, as ReadOptions::columns would name it.
  std::vector<std::vector<std::string>> rows;
};

/// A table that might be read with other roles for its columns.
class ColumnsError : public InputError {
 public:
  ColumnsError(const std::string& message, TablePreview table)
      : InputError(message), table_(std::make_shared<TablePreview>(std::move(table))) {}

  const TablePreview& table() const { return *table_; }

 private:
  std::shared_ptr<const TablePreview> table_;  // Copying an exception must not throw.
};

/// All that was found in one file, or in several that were merged.
struct ScanFile {
  Scan scan;
  std::vector<Triangle> faces;  // Of a mesh.
  std::vector<Decal> decals;    // Empty, or one for each face.
  std::vector<Texture> textures;
  std::string format;    // Such as "PLY".
  std::string unit;      // "um", "mm", "cm", "m", "in" or "ft", if the file says so.
  bool degrees = false;  // Whether x and y are longitude and latitude. The unit is then z's.
  bool y_up = false;     // Whether the format has y point up, and not z.
  std::map<std::string, double> field_origins;  // What a field counts from, by its name.
  std::int64_t skipped = 0;                     // Rows or records that held no point.
  std::vector<std::string> notes;  // What was assumed or skipped, in sentences for the user.
  TablePreview table;              // Empty unless the file is a text table.
};

}  // namespace alphasolid
