#pragma once

#include <array>
#include <string>
#include <vector>

#include "geometry/mesh.h"
#include "scan/scan.h"

namespace alphasolid {

/// Any stage's result, in the scan's own coordinates. With no triangles it is a point cloud.
struct OutputMesh {
  Mesh mesh;
  std::vector<std::array<Vec3f, 3>> normals;  // For each corner of each triangle. Empty if faceted.
  std::vector<Field> fields;                  // For each vertex.
  std::string unit;                           // As ScanFile::unit. Empty counts as millimetres.
  bool y_up = false;  // Whether y points up in these coordinates, and not z.
};

struct WrittenFile {
  std::string bytes;
  std::vector<std::string> notes;  // What the format could not hold, in sentences for the user.
};

/// Binary, with double coordinates and every field.
WrittenFile write_ply(const OutputMesh& output);
/// With colour, and with normals that are split at creases.
WrittenFile write_obj(const OutputMesh& output);
/// Binary. Distinct vertices stay distinct in single precision. Throws InputError for a point
/// cloud.
WrittenFile write_stl(const OutputMesh& output);
/// Binary glTF 2.0, with colour and every field. Its node turns the mesh so that y is up.
WrittenFile write_glb(const OutputMesh& output);
/// The model part of a 3MF package, which the caller zips. Throws InputError for a point cloud.
WrittenFile write_3mf_model(const OutputMesh& output);

}  // namespace alphasolid
