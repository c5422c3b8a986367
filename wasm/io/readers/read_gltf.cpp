// Khronos Group, glTF 2.0 Specification, with KHR_mesh_quantization and KHR_texture_transform.

#include <set>

#include "io/column_names.h"
#include "io/decode/codecs.h"
#include "io/decode/numbers.h"
#include "io/readers.h"
#include "io/readers/gltf_document.h"
#include "io/refusal.h"

namespace alphasolid {
namespace {

using Json = GltfDocument::Json;
using Accessor = GltfDocument::Accessor;

/// An object's member, or an empty object.
const Json& member(const Json& object, const char* key) {
  static const Json none = Json::object();
  return object.contains(key) ? object[key] : none;
}

template <int kSize>
Eigen::Matrix<double, kSize, 1> numbers_or(const Json& object, const char* key,
                                           Eigen::Matrix<double, kSize, 1> numbers) {
  if (object.contains(key))
    for (int k = 0; k < kSize; ++k) numbers[k] = object[key].at(k).template get<double>();
  return numbers;
}

Eigen::Affine3d transform_of(const Json& node) {
  if (node.contains("matrix"))
    return Eigen::Affine3d(Eigen::Matrix4d(
        numbers_or<16>(node, "matrix", Eigen::Matrix<double, 16, 1>::Zero()).data()));
  return Eigen::Translation3d(numbers_or<3>(node, "translation", Vec3::Zero())) *
         Eigen::Quaterniond(numbers_or<4>(node, "rotation", Vec4::UnitW())).normalized() *
         Eigen::Scaling(numbers_or<3>(node, "scale", Vec3::Ones()));
}

struct Placed {
  const Json* primitive;
  Eigen::Affine3d transform;
};

/// The primitives of the default scene. A file with no scene is a library, and gives every mesh.
std::vector<Placed> placed_primitives(const GltfDocument& document) {
  std::vector<Placed> placed;
  const auto place = [&](const Json& mesh, const Eigen::Affine3d& transform) {
    for (const Json& primitive : mesh.at("primitives")) placed.push_back({&primitive, transform});
    check_capacity(placed.size(), 0);
  };
  const Json& root = document.root();
  if (!root.contains("scenes")) {
    for (const Json& mesh : member(root, "meshes")) place(mesh, Eigen::Affine3d::Identity());
    return placed;
  }
  std::vector<std::pair<const Json*, Eigen::Affine3d>> waiting;
  for (const Json& index : member(document.item("scenes", root.value("scene", Json(0))), "nodes"))
    waiting.emplace_back(&document.item("nodes", index), Eigen::Affine3d::Identity());
  std::set<const Json*> seen;
  for (std::size_t next = 0; next < waiting.size(); ++next) {
    const Json& node = *waiting[next].first;
    if (!seen.insert(&node).second) refuse_damaged("a node has two parents");
    if (member(node, "extensions").contains("EXT_mesh_gpu_instancing"))
      refuse("The model needs EXT_mesh_gpu_instancing, which is not available. Export it without.");
    const Eigen::Affine3d transform = waiting[next].second * transform_of(node);
    if (node.contains("mesh")) place(document.item("meshes", node["mesh"]), transform);
    for (const Json& index : member(node, "children"))
      waiting.emplace_back(&document.item("nodes", index), transform);
  }
  return placed;
}

class GltfReader {
 public:
  explicit GltfReader(GltfDocument& document)
      : document_(document), placed_(placed_primitives(document)), builder_(find_columns()) {}

  ScanFile read(std::string format) && {
    for (const Placed& placed : placed_) {
      const auto first = static_cast<double>(builder_.rows());
      if (const std::uint64_t vertices = add_vertices(placed))
        add_faces(*placed.primitive, first, vertices);
    }
    ScanFile file = std::move(builder_).finish(std::move(format), ColourScale::kBytes);
    file.unit = kMetres;
    file.y_up = true;
    return file;
  }

 private:
  static constexpr int kNormalAt = 3, kColourAt = 6, kOwnAt = 9;

  /// An application's own attributes start with an underscore.
  std::vector<std::string> find_columns() {
    std::vector<std::string> names = {"x", "y", "z", "nx", "ny", "nz", "red", "green", "blue"};
    for (const Placed& placed : placed_)
      for (const auto& entry : placed.primitive->at("attributes").items()) {
        const std::string& key = entry.key();
        if (!key.starts_with('_') || std::count(own_.begin(), own_.end(), key) > 0) continue;
        const Json& accessor = document_.item("accessors", entry.value());
        if (accessor.at("type") != "SCALAR" || names.size() == kMostColumns) continue;
        own_.push_back(key);
        names.push_back(accessor.value("name", lower_case(key.substr(1))));
      }
    return roles_of(names);
  }

  std::optional<Accessor> attribute(const Json& primitive, const std::string& name,
                                    std::uint64_t least_width, std::uint64_t least_rows) {
    if (!primitive.at("attributes").contains(name)) return {};
    Accessor found = document_.accessor(primitive["attributes"][name]);
    if (found.array.width < least_width || found.array.rows < least_rows)
      refuse_damaged("its attribute ", excerpt(name), " is too short");
    return found;
  }

  const Json& material_of(const Json& primitive) const {
    if (!primitive.contains("material")) return member(primitive, "material");
    return member(document_.item("materials", primitive["material"]), "pbrMetallicRoughness");
  }

  std::uint64_t add_vertices(const Placed& placed) {
    const Json& primitive = *placed.primitive;
    const auto positions = attribute(primitive, "POSITION", 3, 0);
    if (!positions) return 0;
    const std::uint64_t rows = positions->array.rows;
    const auto normals = attribute(primitive, "NORMAL", 3, rows);
    const auto colours = attribute(primitive, "COLOR_0", 3, rows);
    std::vector<std::optional<Accessor>> own;
    own.reserve(own_.size());
    for (const std::string& name : own_) own.push_back(attribute(primitive, name, 1, rows));
    const Vec3 tint = numbers_or<3>(material_of(primitive), "baseColorFactor", Vec3::Ones());
    const Mat3 turn = placed.transform.linear().inverse().transpose();

    std::vector<double> row(kOwnAt + own.size(), kGap);
    for (std::uint64_t v = 0; v < rows; ++v) {
      Vec3::Map(row.data()) = placed.transform * (positions->scale * positions->array.triple(v));
      if (normals) Vec3::Map(&row[kNormalAt]) = (turn * normals->array.triple(v)).normalized();
      for (int k = 0; colours && k < 3; ++k)
        row[kColourAt + k] =
            255 * srgb_from_linear(tint[k] * colours->scale * colours->array.at(v, k));
      for (int k = 0; k < count(own); ++k)
        if (const auto& values = own[k]) {
          const double value = values->array.at(v);
          // glTF forbids NaN, so write_glb gives a gap the lowest float.
          row[kOwnAt + k] =
              value > std::numeric_limits<float>::lowest() ? values->scale * value : kGap;
        }
      builder_.add(row);
    }
    return rows;
  }

  int texture_of(const Json& material) {
    const auto [known, is_new] = textures_.emplace(&material, -1);
    if (!is_new || !material.contains("baseColorTexture")) return known->second;
    const Json& texture = document_.item("textures", material["baseColorTexture"].at("index"));
    const Vec3 tint = numbers_or<3>(material, "baseColorFactor", Vec3::Ones());
    const std::string image = texture.contains("source") ? document_.image(texture["source"]) : "";
    return known->second = builder_.add_texture(image, concat(textures_.size()),
                                                tint.unaryExpr(&srgb_from_linear));
  }

  void add_faces(const Json& primitive, double first, std::uint64_t vertices) {
    constexpr int kTriangles = 4, kStrip = 5, kFan = 6;
    const double mode = primitive.value("mode", double{kTriangles});
    if (mode < kTriangles) return;
    std::optional<Accessor> indices;
    if (primitive.contains("indices")) indices = document_.accessor(primitive["indices"]);
    const std::uint64_t corners = indices ? indices->array.rows : vertices;

    const Json& material = material_of(primitive);
    const Json& use = member(material, "baseColorTexture");
    const Json& change = member(member(use, "extensions"), "KHR_texture_transform");
    const Eigen::Affine2d to_image =
        Eigen::Translation2d(numbers_or<2>(change, "offset", Vec2::Zero())) *
        Eigen::Rotation2Dd(-change.value("rotation", 0.0)) *
        Eigen::Scaling(numbers_or<2>(change, "scale", Vec2::Ones()));
    const double set = change.value("texCoord", use.value("texCoord", 0.0));
    const auto places = attribute(primitive, concat("TEXCOORD_", set), 2, vertices);
    const int texture = places ? texture_of(material) : -1;

    for (std::uint64_t end = 3; end <= corners; end += mode == kStrip || mode == kFan ? 1 : 3) {
      std::array<double, 3> triangle{};
      std::array<Vec2, 3> in_image{Vec2::Zero(), Vec2::Zero(), Vec2::Zero()};
      for (int k = 0; k < 3; ++k) {
        const std::uint64_t corner = mode == kFan && k == 0 ? 0 : end - 3 + k;
        const double vertex = indices ? indices->array.at(corner) : static_cast<double>(corner);
        const bool sound = vertex >= 0 && vertex < static_cast<double>(vertices);
        triangle[k] = sound ? first + vertex : -1;
        if (!sound || !places) continue;
        const auto v = static_cast<std::uint64_t>(vertex);
        in_image[k] =
            to_image * (places->scale * Vec2(places->array.at(v, 0), places->array.at(v, 1)));
      }
      builder_.add_polygon(triangle, texture, in_image);
    }
  }

  GltfDocument& document_;
  std::vector<Placed> placed_;
  std::vector<std::string> own_;
  ScanBuilder builder_;
  std::map<const Json*, int> textures_;  // By material.
};

}  // namespace

ScanFile read_gltf(FileReader& reader, const Neighbours& neighbours) {
  const bool binary = reader.peek(4) == "glTF";
  try {
    GltfDocument document(reader.take_rest(), neighbours);
    return GltfReader(document).read(binary ? "GLB" : "glTF");
  } catch (const Json::parse_error& error) {
    refuse_damaged("its JSON breaks off or is malformed at byte ", error.byte);
  } catch (const Json::exception&) {
    refuse_damaged("a part of its glTF is missing or of the wrong type");
  }
}

}  // namespace alphasolid
