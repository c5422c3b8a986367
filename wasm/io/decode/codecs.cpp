#include "io/decode/codecs.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_JPEG
#define STBI_ONLY_PNG
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_NO_SIMD
#include <stb/stb_image.h>

namespace alphasolid {
namespace {

/// An image of 16,384 by 16,384, which is the most that graphics cards take.
constexpr std::int64_t kMostPixels = 1 << 28;

int base64_digit(char c) {
  if (c >= 'A' && c <= 'Z') return c - 'A';
  if (c >= 'a' && c <= 'z') return c - 'a' + 26;
  if (c >= '0' && c <= '9') return c - '0' + 52;
  return c == '+' ? 62 : c == '/' ? 63 : -1;
}

}  // namespace

Image decode_image(std::string_view bytes) {
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const auto size = static_cast<int>(std::min<std::size_t>(bytes.size(), INT32_MAX));
  Image image;
  int channels = 0;
  if (stbi_info_from_memory(data, size, &image.width, &image.height, &channels) != 0 &&
      std::int64_t{image.width} * image.height <= kMostPixels)
    image.rgb.reset(stbi_load_from_memory(data, size, &image.width, &image.height, &channels, 3));
  return image;
}

bool inflate_zlib(std::string_view packed, std::span<char> into) {
  const auto size = static_cast<int>(into.size());
  return stbi_zlib_decode_buffer(into.data(), size, packed.data(),
                                 static_cast<int>(packed.size())) == size;
}

std::string take_base64(std::string_view& text, std::size_t bytes) {
  std::string decoded;
  std::uint32_t pending = 0;
  for (int bits = 0; !text.empty() && (decoded.size() < bytes || bits > 0); text.remove_prefix(1)) {
    if (text[0] == '=') bits = 0;
    const int digit = base64_digit(text[0]);
    if (digit < 0) continue;
    pending = pending << 6 | digit;
    if ((bits += 6) >= 8) decoded += static_cast<char>(pending >> (bits -= 8));
  }
  return decoded;
}

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  while (!text.empty()) {
    unsigned byte = 0;
    const bool escaped = text[0] == '%' && text.size() >= 3 &&
                         std::from_chars(&text[1], &text[2] + 1, byte, 16).ptr == &text[2] + 1;
    decoded += escaped ? static_cast<char>(byte) : text[0];
    text.remove_prefix(escaped ? 3 : 1);
  }
  return decoded;
}

std::string percent_encoded(std::string_view text) {
  constexpr std::string_view kHexDigits = "0123456789ABCDEF";
  std::string encoded;
  for (const unsigned char byte : text) {
    if (byte > ' ' && byte < 0x7f && byte != '%') {
      encoded += static_cast<char>(byte);
    } else {
      encoded += {'%', kHexDigits[byte / 16], kHexDigits[byte % 16]};
    }
  }
  return encoded;
}

double srgb_from_linear(double light) {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
}

double linear_from_srgb(double value) {
  return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
}

}  // namespace alphasolid
