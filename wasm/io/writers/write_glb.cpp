// Khronos Group, glTF 2.0 Specification.

#include <nlohmann/json.hpp>

#include "io/column_names.h"
#include "io/decode/codecs.h"
#include "io/decode/scalar.h"
#include "io/decode/text.h"
#include "io/units.h"
#include "io/writers/single_precision.h"
#include "io/writers/split_normals.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

using Json = nlohmann::json;

/// glTF forbids NaN, so this stands for a gap in a field.
constexpr float kGapValue = std::numeric_limits<float>::lowest();

/// The binary chunk, and the accessors into it.
class Buffer {
 public:
  int add_floats(const std::vector<float>& values, int width) {
    constexpr int kFloat = 5126, kVertexData = 34962;
    return add(values, width, kFloat, kVertexData);
  }

  int add_indices(const std::vector<Triangle>& triangles) {
    constexpr int kUnsignedInt = 5125, kIndexData = 34963;
    std::vector<int> indices;
    for (const Triangle& triangle : triangles)
      indices.insert(indices.end(), triangle.begin(), triangle.end());
    return add(indices, 1, kUnsignedInt, kIndexData);
  }

  std::string bytes;
  Json views = Json::array();
  Json accessors = Json::array();

 private:
  template <class Number>
  int add(const std::vector<Number>& values, int width, int type, int target) {
    views.push_back({{"buffer", 0},
                     {"byteOffset", bytes.size()},
                     {"byteLength", values.size() * sizeof(Number)},
                     {"target", target}});
    for (const Number value : values) store(bytes, value);
    accessors.push_back({{"bufferView", count(views) - 1},
                         {"componentType", type},
                         {"count", count(values) / width},
                         {"type", width == 1 ? "SCALAR" : "VEC3"}});
    return count(accessors) - 1;
  }
};

/// An application's own attribute starts with an underscore.
std::string attribute_name(const std::string& field) {
  std::string name = "_";
  for (const char c : lower_case(field))
    name += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : is_digit(c) ? c : '_';
  return name;
}

int add_positions(const std::vector<Vec3f>& vertices, const SplitMesh& split, Buffer& buffer) {
  std::vector<float> values;
  Eigen::AlignedBox3f box;
  for (const int v : split.sources) {
    values.insert(values.end(), vertices[v].begin(), vertices[v].end());
    box.extend(vertices[v]);
  }
  const int accessor = buffer.add_floats(values, 3);
  buffer.accessors[accessor]["min"] = {box.min().x(), box.min().y(), box.min().z()};
  buffer.accessors[accessor]["max"] = {box.max().x(), box.max().y(), box.max().z()};
  return accessor;
}

void add_fields(const std::vector<Field>& fields, const SplitMesh& split, Buffer& buffer,
                Json& attributes) {
  const Colours colours(fields);
  std::vector<float> values;
  if (colours.present()) {
    for (const int v : split.sources)
      for (const int channel : colours.at(v))
        values.push_back(static_cast<float>(linear_from_srgb(channel / 255.0)));
    attributes["COLOR_0"] = buffer.add_floats(values, 3);
  }
  std::vector<std::string> names;
  for (const Field& field : fields) {
    if (colours.includes(field)) continue;
    values.clear();
    for (const int v : split.sources)
      values.push_back(std::isfinite(field.values[v]) ? field.values[v] : kGapValue);
    const int accessor = buffer.add_floats(values, 1);
    buffer.accessors[accessor]["name"] = readable(field.name);
    attributes[names.emplace_back(unused_name(attribute_name(field.name), names))] = accessor;
  }
}

Json add_primitive(const OutputMesh& output, const Vec3& origin, Buffer& buffer) {
  constexpr int kPoints = 0, kTriangles = 4;
  const SplitMesh split = split_normals(output);
  Json primitive = {{"material", 0}, {"mode", split.triangles.empty() ? kPoints : kTriangles}};
  if (!split.triangles.empty()) primitive["indices"] = buffer.add_indices(split.triangles);
  Json& attributes = primitive["attributes"];
  attributes["POSITION"] =
      add_positions(distinct_floats(output.mesh.vertices, origin), split, buffer);
  std::vector<float> normals;
  for (const Vec3f& normal : split.normals)
    normals.insert(normals.end(), normal.begin(), normal.end());
  if (!normals.empty()) attributes["NORMAL"] = buffer.add_floats(normals, 3);
  add_fields(output.fields, split, buffer, attributes);
  return primitive;
}

void append_chunk(std::string& file, std::string_view type, std::string content, char padding) {
  content.resize((content.size() + 3) / 4 * 4, padding);
  store(file, static_cast<std::uint32_t>(content.size()));
  append(file, type, content);
}

}  // namespace

WrittenFile write_glb(const OutputMesh& output) {
  constexpr std::uint32_t kVersion = 2, kHeaderBytes = 12;
  const Vec3 origin = local_origin(output.mesh.vertices);
  // glTF is in metres. A scan of unknown unit keeps its numbers.
  const double scale = output.unit.empty() ? 1 : length_unit(output.unit).metres;
  const double shade = Colours(output.fields).present() ? 1 : 0.6;

  Eigen::Affine3d placement = Eigen::Scaling(scale) * Eigen::Translation3d(origin);
  if (!output.y_up) placement = Mat3{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}} * placement;

  Buffer buffer;
  Json gltf = {{"asset", {{"version", "2.0"}, {"generator", "Alphasolid"}}}, {"scene", 0}};
  gltf["scenes"][0]["nodes"][0] = 0;
  gltf["nodes"][0]["mesh"] = 0;
  if (!placement.matrix().isIdentity(0))
    gltf["nodes"][0]["matrix"] = std::vector(placement.data(), placement.data() + 16);
  gltf["meshes"][0]["primitives"][0] = add_primitive(output, origin, buffer);
  gltf["materials"][0] = {{"doubleSided", true},
                          {"pbrMetallicRoughness",
                           {{"baseColorFactor", {shade, shade, shade, 1}},
                            {"metallicFactor", 0},
                            {"roughnessFactor", 0.5}}}};
  gltf["buffers"][0]["byteLength"] = buffer.bytes.size();
  gltf["bufferViews"] = std::move(buffer.views);
  gltf["accessors"] = std::move(buffer.accessors);

  std::string chunks;
  append_chunk(chunks, "JSON", gltf.dump(), ' ');
  append_chunk(chunks, {"BIN\0", 4}, std::move(buffer.bytes), '\0');
  WrittenFile file{.bytes = "glTF"};
  store(file.bytes, kVersion);
  store(file.bytes, static_cast<std::uint32_t>(kHeaderBytes + chunks.size()));
  file.bytes += chunks;
  return file;
}

}  // namespace alphasolid
