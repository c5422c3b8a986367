#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// A mesh's colour image, reduced to about the detail that points can carry.
class Texture {
 public:
  /// Decodes a PNG or a JPEG image. `tint` multiplies its colours.
  static std::optional<Texture> decode(std::string_view bytes, const Vec3& tint = Vec3::Ones());

  /// From 0 to 255. The image repeats, and (0, 0) is its top left corner.
  Vec3f at(const Eigen::Vector2f& place) const;

 private:
  int width_ = 0;
  int height_ = 0;
  std::vector<std::array<std::uint8_t, 3>> pixels_;
};

/// Where a triangle's corners lie in a texture.
struct Decal {
  int texture = -1;  // For a triangle that has none.
  std::array<Eigen::Vector2f, 3> places{};
};

}  // namespace alphasolid
