#include "io/writers/split_normals.h"
#include "io/writers/write_notes.h"

namespace alphasolid {

WrittenFile write_obj(const OutputMesh& output) {
  const Mesh& mesh = output.mesh;
  const Colours colours(output.fields);
  WrittenFile file{.bytes = "# Alphasolid\n"};
  std::string& text = file.bytes;
  if (!output.unit.empty()) append(text, "# unit ", output.unit, "\n");
  for (int v = 0; v < count(mesh.vertices); ++v) {
    text += 'v';
    for (const double coordinate : mesh.vertices[v]) append(text, " ", coordinate);
    if (colours.present())
      for (const int channel : colours.at(v)) append(text, " ", static_cast<float>(channel) / 255);
    text += '\n';
  }

  const SplitMesh split = split_normals(output);
  for (const Vec3f& n : split.normals) append(text, "vn ", n.x(), " ", n.y(), " ", n.z(), "\n");
  for (const Triangle& triangle : split.triangles) {
    text += 'f';
    for (const int copy : triangle) {
      append(text, " ", split.sources[copy] + 1);
      if (!split.normals.empty()) append(text, "//", copy + 1);
    }
    text += '\n';
  }
  note_lost_fields(output, "OBJ", true, file);
  return file;
}

}  // namespace alphasolid
