// 3MF Consortium, Core Specification 1.3, with the Production and the Materials extensions.

#include <charconv>
#include <map>

#include "io/decode/numbers.h"
#include "io/decode/xml.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"
#include "io/units.h"

namespace alphasolid {
namespace {

/// Without its namespace's prefix, which each file chooses.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::string_view path_of(const XmlElement& element) {
  for (const auto& [key, value] : element.attributes)
    if (local_name(key) == "path") return value;
  return {};
}

double number_of(const XmlElement& element, const std::string& key, double otherwise = kGap) {
  return parse_number(element.attribute(key)).value_or(otherwise);
}

/// Twelve numbers, for row vectors.
Eigen::Affine3d placement_of(const XmlElement& element) {
  Eigen::Affine3d transform = Eigen::Affine3d::Identity();
  std::string_view text = element.attribute("transform");
  for (int k = 0; k < 12 && (k > 0 || !text.empty()); ++k) {
    const auto number = parse_number(take_word(text));
    if (!number) refuse_damaged("a transform does not have twelve numbers");
    transform(k % 3, k / 3) = *number;
  }
  return transform;
}

Vec3 hex_colour(std::string_view text) {
  unsigned packed = 0;
  if (text.size() < 7 || std::from_chars(&text[1], &text[6] + 1, packed, 16).ec != std::errc())
    return Vec3::Constant(kGap);
  return Eigen::Vector3i(packed >> 16 & 0xff, packed >> 8 & 0xff, packed & 0xff).cast<double>();
}

/// One XML part. The long lists are kept apart from its tree, by the id of the resource.
struct ModelPart {
  struct Facet {
    std::array<double, 3> corners;
    double group;
    std::array<double, 3> properties;
  };
  struct Resource {
    const XmlElement* element = nullptr;
    std::vector<Vec3> values;  // Vertices, colours, or places in a texture.
    std::vector<Facet> facets;
    std::optional<int> texture;
  };

  explicit ModelPart(std::string_view text) {
    root = parse_xml(text, [&](std::span<const XmlElement> open) { return take(open); });
    for (const XmlElement& element : root["resources"].children)
      resources[id_of(element)].element = &element;
  }

  /// The elements that are open are the model, its resources, one of them and so on.
  bool take(std::span<const XmlElement> open) {
    const XmlElement& element = open.back();
    const std::string_view name = local_name(element.name);
    if (open.size() < 4 || !is_among(name, "vertex triangle color tex2coord")) return false;
    Resource& resource = resources[id_of(open[2])];
    const auto number = [&](const char* key) { return number_of(element, key); };
    if (name == "vertex") resource.values.emplace_back(number("x"), number("y"), number("z"));
    if (name == "color") resource.values.push_back(hex_colour(element.attribute("color")));
    if (name == "tex2coord") resource.values.emplace_back(number("u"), 1 - number("v"), 0);
    if (name == "triangle") {
      const double first = number_of(element, "p1", number_of(open[2], "pindex"));
      resource.facets.push_back(
          {{number("v1"), number("v2"), number("v3")},
           number_of(element, "pid", number_of(open[2], "pid")),
           {first, number_of(element, "p2", first), number_of(element, "p3", first)}});
    }
    return true;
  }

  static double id_of(const XmlElement& element) {
    const double id = number_of(element, "id");
    return std::isnan(id) ? -1 : id;
  }

  Resource* find(double id) {
    const auto found = std::isnan(id) ? resources.end() : resources.find(id);
    return found == resources.end() || found->second.element == nullptr ? nullptr : &found->second;
  }

  XmlElement root;
  std::map<double, Resource> resources;
};

class PackageReader {
 public:
  explicit PackageReader(const Neighbours& archive) : archive_(archive) {}

  ScanFile read() && {
    ModelPart& model = part(start_path());
    for (const XmlElement& item : model.root["build"].children)
      add_object(model, item, Eigen::Affine3d::Identity(), 0);
    ScanFile file = std::move(builder_).finish("3MF", ColourScale::kBytes);
    file.unit = kLengthUnits[0].symbol;
    for (const LengthUnit& unit : kLengthUnits)
      if (unit.name == model.root.attribute("unit")) file.unit = unit.symbol;
    return file;
  }

 private:
  std::string start_path() const {
    if (const auto text = archive_.bytes("_rels/.rels"))
      for (const XmlElement& relation : parse_xml(*text).children)
        if (relation.attribute("Type").ends_with("/3dmodel"))
          return std::string(relation.attribute("Target"));
    return "3D/3dmodel.model";
  }

  ModelPart& part(const std::string& path) {
    if (const auto known = parts_.find(path); known != parts_.end()) return known->second;
    const auto text = archive_.bytes(path);
    if (!text) refuse_damaged("its part ", excerpt(path), " is missing");
    return parts_.try_emplace(path, *text).first->second;
  }

  /// `use` is an item of the build or a component of an object.
  void add_object(ModelPart& user, const XmlElement& use, const Eigen::Affine3d& outer, int depth) {
    constexpr int kDeepestComponent = 32, kMostUses = 100'000;
    if (depth > kDeepestComponent || ++uses_ > kMostUses)
      refuse_damaged("its objects contain themselves, or are repeated without end");
    ModelPart& owner = path_of(use).empty() ? user : part(std::string(path_of(use)));
    const ModelPart::Resource* object = owner.find(number_of(use, "objectid"));
    if (object == nullptr) refuse_damaged("it uses an object that it does not have");
    if (is_among(object->element->attribute("type"), "support solidsupport other")) return;
    const Eigen::Affine3d transform = outer * placement_of(use);
    add_mesh(owner, *object, transform);
    for (const XmlElement& component : (*object->element)["components"].children)
      add_object(owner, component, transform, depth + 1);
  }

  int texture_of(ModelPart& owner, const ModelPart::Resource& group) {
    ModelPart::Resource* image = owner.find(number_of(*group.element, "texid"));
    if (image == nullptr) return -1;
    const std::string_view path = path_of(*image->element);
    if (!image->texture)
      image->texture = builder_.add_texture(archive_.bytes(path).value_or(""), path);
    return image->texture.value_or(-1);
  }

  void add_mesh(ModelPart& owner, const ModelPart::Resource& object,
                const Eigen::Affine3d& transform) {
    const auto within = [](double index, const std::vector<Vec3>& values) {
      return index >= 0 && index < count(values) ? static_cast<int>(index) : -1;
    };
    const auto first = static_cast<double>(builder_.rows());
    std::vector<Vec3> colours(object.values.size(), Vec3::Constant(kGap));
    for (const ModelPart::Facet& facet : object.facets) {
      const ModelPart::Resource* group = owner.find(facet.group);
      const int texture = group != nullptr ? texture_of(owner, *group) : -1;
      const bool coloured = group != nullptr && local_name(group->element->name) == "colorgroup";
      std::array<double, 3> corners{};
      std::array<Vec2, 3> places{Vec2::Zero(), Vec2::Zero(), Vec2::Zero()};
      for (int k = 0; k < 3; ++k) {
        const int vertex = within(facet.corners[k], object.values);
        corners[k] = vertex < 0 ? -1 : first + vertex;
        const int property = group != nullptr ? within(facet.properties[k], group->values) : -1;
        if (vertex < 0 || property < 0) continue;
        places[k] = group->values[property].head<2>();
        if (coloured) colours[vertex] = group->values[property];
      }
      builder_.add_polygon(corners, texture, places);
    }
    for (int v = 0; v < count(colours); ++v) {
      const Vec3 point = transform * object.values[v];
      builder_.add(
          std::array{point.x(), point.y(), point.z(), colours[v][0], colours[v][1], colours[v][2]});
    }
  }

  const Neighbours& archive_;
  std::map<std::string, ModelPart> parts_;
  ScanBuilder builder_{{"x", "y", "z", "red", "green", "blue"}};
  int uses_ = 0;
};

}  // namespace

ScanFile read_3mf(const Neighbours& archive) { return PackageReader(archive).read(); }

}  // namespace alphasolid
