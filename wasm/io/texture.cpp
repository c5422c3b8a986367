#include "io/texture.h"

#include <algorithm>

#include "io/decode/codecs.h"

namespace alphasolid {
namespace {

/// A scan has far fewer points than an image of this side has pixels.
constexpr int kTextureSide = 2048;

Vec3 mean_of_block(const Image& image, int left, int top, int side) {
  Vec3 sum = Vec3::Zero();
  const int right = std::min(left + side, image.width), bottom = std::min(top + side, image.height);
  for (int y = top; y < bottom; ++y)
    for (int x = left; x < right; ++x)
      for (int k = 0; k < 3; ++k) sum[k] += image.rgb.get()[3 * (y * image.width + x) + k];
  return sum / ((right - left) * (bottom - top));
}

/// The texture's own edges, at 0 and 1, do not wrap.
int pixel_at(float place, int pixels) {
  if (!std::isfinite(place)) return 0;
  if (place < 0 || place > 1) place -= std::floor(place);
  return std::min(static_cast<int>(place * static_cast<float>(pixels)), pixels - 1);
}

}  // namespace

std::optional<Texture> Texture::decode(std::string_view bytes, const Vec3& tint) {
  const Image image = decode_image(bytes);
  if (!image.rgb) return {};
  const int side = (std::max(image.width, image.height) - 1) / kTextureSide + 1;
  Texture texture;
  texture.width_ = (image.width - 1) / side + 1;
  texture.height_ = (image.height - 1) / side + 1;
  for (int y = 0; y < image.height; y += side)
    for (int x = 0; x < image.width; x += side) {
      const Vec3 colour = mean_of_block(image, x, y, side).cwiseProduct(tint);
      auto& pixel = texture.pixels_.emplace_back();
      for (int k = 0; k < 3; ++k) pixel[k] = std::lround(std::clamp(colour[k], 0.0, 255.0));
    }
  return texture;
}

Vec3f Texture::at(const Eigen::Vector2f& place) const {
  const auto& [red, green, blue] =
      pixels_[pixel_at(place.y(), height_) * width_ + pixel_at(place.x(), width_)];
  return Eigen::Vector3i(red, green, blue).cast<float>();
}

}  // namespace alphasolid
