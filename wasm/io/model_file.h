#pragma once

#include <string>
#include <vector>

#include "io/decode/byte_source.h"
#include "scan/frame.h"
#include "surface/surface.h"

namespace alphasolid {

struct NamedRecord {
  std::string name;
  SurfaceRecord record;
};

/// The method of a model that holds a design, which came with version 2.
constexpr std::string_view kDesignMethod = "cad";

/// A fitted surface or a design, with its fields: all that is needed to show and export it without
/// the scan.
struct ModelFile {
  std::string method;  // "apatch", "subdivision", "implicit" or kDesignMethod.
  Frame frame;
  std::string unit;      // As ScanFile::unit.
  double tolerance = 0;  // In unit coordinates.
  SurfaceRecord surface;
  std::vector<NamedRecord> fields;
};

/// Versioned JSON, whose numbers read back exactly.
std::string write_model(const ModelFile& model);

/// Whether the file starts as JSON does and is not glTF, so that it can be nothing but a model.
bool is_model(const ByteSource& source);

/// Throws InputError, whose message starts with `name`. The records are checked by their methods.
ModelFile read_model(const ByteSource& source, std::string_view name);

}  // namespace alphasolid
