#include "io/readers/gltf_document.h"

#include "io/decode/codecs.h"
#include "io/refusal.h"

namespace alphasolid {
namespace {

/// Removes a chunk of a GLB file, and gives its content.
std::string_view take_chunk(std::string_view& bytes) {
  constexpr std::size_t kChunkHeaderBytes = 8;
  if (bytes.size() < kChunkHeaderBytes ||
      load<std::uint32_t>(bytes.data()) > bytes.size() - kChunkHeaderBytes)
    refuse_cut_short("inside a chunk of its GLB");
  const std::string_view content =
      bytes.substr(kChunkHeaderBytes, load<std::uint32_t>(bytes.data()));
  bytes.remove_prefix(kChunkHeaderBytes + content.size());
  return content;
}

/// Extensions for materials and textures change the look, and these the geometry.
void refuse_unavailable(const std::string& extension) {
  if (is_among(extension, "KHR_mesh_quantization KHR_gaussian_splatting KHR_lights_punctual") ||
      extension.find("_material") != std::string::npos ||
      extension.find("_texture") != std::string::npos)
    return;
  const bool draco = extension == "KHR_draco_mesh_compression";
  const bool meshopt = extension.ends_with("_meshopt_compression");
  refuse("The model needs ",
         draco     ? "Draco compression, "
         : meshopt ? "meshopt compression, "
                   : "",
         "the glTF extension ", excerpt(extension), ", which is not available. Export it without.");
}

}  // namespace

GltfDocument::GltfDocument(std::string_view bytes, const Neighbours& neighbours)
    : neighbours_(neighbours) {
  constexpr std::size_t kFileHeaderBytes = 12;
  constexpr int kDeepestNesting = 64;
  std::string_view json = bytes;
  if (json.starts_with("glTF")) {
    if (json.size() < kFileHeaderBytes) refuse_cut_short("inside its GLB header");
    if (json[4] != 2) refuse("Only version 2 of glTF can be read. Export the model again.");
    std::string_view rest = json.substr(kFileHeaderBytes);
    json = take_chunk(rest);
    if (!rest.empty()) buffers_[0] = std::make_shared<std::string>(take_chunk(rest));
  }
  root_ = Json::parse(json, [](int depth, Json::parse_event_t, Json&) {
    if (depth > kDeepestNesting) refuse_damaged("its JSON is nested too deeply");
    return true;
  });
  if (!root_.at("asset").at("version").get<std::string>().starts_with('2'))
    refuse("Only version 2 of glTF can be read. Export the model again.");
  for (const Json& extension : root_.value("extensionsRequired", Json::array()))
    refuse_unavailable(extension.get<std::string>());
}

std::size_t GltfDocument::natural(const Json& number) {
  const auto value = number.get<double>();
  if (!(value >= 0 && value <= UINT32_MAX))
    refuse_damaged("it has ", value, " in place of a count");
  return static_cast<std::size_t>(value);
}

std::optional<std::string> GltfDocument::fetch(const std::string& uri) const {
  if (!uri.starts_with("data:")) return neighbours_.bytes(percent_decoded(uri));
  std::string_view text = std::string_view(uri).substr(uri.find(',') + 1);
  return take_base64(text);
}

Array GltfDocument::view(const Json& index) {
  const Json& described = item("bufferViews", index);
  std::shared_ptr<const std::string>& buffer = buffers_[natural(described.at("buffer"))];
  if (!buffer) {
    const auto uri = item("buffers", described.at("buffer")).at("uri").get<std::string>();
    std::optional<std::string> bytes = fetch(uri);
    if (!bytes)
      refuse("The model's data is in ", excerpt(uri), ", which is missing. Open the two together.");
    buffer = std::make_shared<std::string>(std::move(*bytes));
  }
  Array bytes{.bytes = buffer,
              .type = Scalar::kUint8,
              .rows = natural(described.at("byteLength")),
              .offset = natural(described.value("byteOffset", Json(0))),
              .row_stride = 1};
  bytes.check();
  return bytes;
}

GltfDocument::Accessor GltfDocument::accessor(const Json& index) {
  struct Component {
    Scalar type;
    double most;
  };
  static const std::map<std::size_t, Component> components = {
      {5120, {Scalar::kInt8, INT8_MAX}},   {5121, {Scalar::kUint8, UINT8_MAX}},
      {5122, {Scalar::kInt16, INT16_MAX}}, {5123, {Scalar::kUint16, UINT16_MAX}},
      {5125, {Scalar::kUint32, 1}},        {5126, {Scalar::kFloat32, 1}}};
  static const std::map<std::string, int> widths = {
      {"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}};
  const Json& described = item("accessors", index);
  if (described.contains("sparse"))
    refuse("The model has a sparse accessor, which cannot be read. Export it without.");
  const auto component = components.find(natural(described.at("componentType")));
  const auto width = widths.find(described.at("type").get<std::string>());
  if (component == components.end() || width == widths.end())
    refuse_damaged("an accessor has an unknown type");

  Array array = view(described.at("bufferView"));
  array.name = described.value("name", "");
  array.type = component->second.type;
  array.rows = natural(described.at("count"));
  array.width = width->second;
  array.offset += natural(described.value("byteOffset", Json(0)));
  array.column_stride = size_of(array.type);
  array.row_stride = std::max<std::uint64_t>(
      natural(item("bufferViews", described.at("bufferView")).value("byteStride", Json(0))),
      array.width * array.column_stride);
  array.check();
  return {array, described.value("normalized", false) ? 1 / component->second.most : 1};
}

std::string GltfDocument::image(const Json& index) {
  const Json& described = item("images", index);
  if (described.contains("uri")) return fetch(described.at("uri").get<std::string>()).value_or("");
  const Array bytes = view(described.at("bufferView"));
  return bytes.rows == 0 ? "" : bytes.bytes->substr(bytes.offset, bytes.rows);
}

}  // namespace alphasolid
