#include "io/column_names.h"
#include "io/decode/codecs.h"
#include "io/decode/scalar.h"
#include "io/decode/text.h"
#include "io/write_mesh.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

/// One word of ASCII, which no reader can take for the end of the header.
std::string property_name(const std::string& name) {
  std::string word = readable(name);
  std::erase_if(word, [](char c) { return (c & 0xc0) == 0x80; });  // Leaves a byte to a character.
  std::replace_if(
      word.begin(), word.end(), [](char c) { return c == ' ' || (c & 0x80) != 0; }, '_');
  for (auto at = word.find("end_header"); at != std::string::npos; at = word.find("end_header"))
    word[at + 3] = '-';
  return word;
}

std::string header_of(const OutputMesh& output, const Colours& colours) {
  std::string header = "ply\nformat binary_little_endian 1.0\ncomment Alphasolid\n";
  if (!output.unit.empty()) append(header, "comment unit ", output.unit, "\n");
  append(header, "element vertex ", output.mesh.vertices.size(), "\n");
  std::vector<std::string> names(kPositionRoles.begin(), kPositionRoles.end());
  for (const std::string& axis : names) append(header, "property double ", axis, "\n");
  if (colours.present())
    for (const std::string_view channel : kColourChannels)
      append(header, "property uchar ", names.emplace_back(channel), "\n");
  for (const Field& field : output.fields) {
    if (colours.includes(field)) continue;
    const std::string& name = names.emplace_back(unused_name(property_name(field.name), names));
    if (name != field.name && field.name.find("end_header") == std::string::npos)
      append(header, "comment full_name ", name, " ", percent_encoded(field.name), "\n");
    append(header, "property float ", name, "\n");
  }
  if (!output.mesh.triangles.empty())
    append(header, "element face ", output.mesh.triangles.size(),
           "\nproperty list uchar int vertex_indices\n");
  return header + "end_header\n";
}

}  // namespace

WrittenFile write_ply(const OutputMesh& output) {
  const Mesh& mesh = output.mesh;
  const Colours colours(output.fields);
  std::string bytes = header_of(output, colours);
  bytes.reserve(bytes.size() +
                mesh.vertices.size() * (sizeof(Vec3) + sizeof(float) * output.fields.size()) +
                mesh.triangles.size() * (1 + sizeof(Triangle)));
  for (int v = 0; v < count(mesh.vertices); ++v) {
    for (const double coordinate : mesh.vertices[v]) store(bytes, coordinate);
    if (colours.present()) store(bytes, colours.at(v));
    for (const Field& field : output.fields)
      if (!colours.includes(field)) store(bytes, field.values[v]);
  }
  for (const Triangle& triangle : mesh.triangles) {
    store(bytes, std::uint8_t{3});
    store(bytes, triangle);
  }
  return {std::move(bytes), {}};
}

}  // namespace alphasolid
