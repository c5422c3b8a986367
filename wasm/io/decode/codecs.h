#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>
#include <string>
#include <string_view>

/// Encodings that files use inside them.
namespace alphasolid {

struct Image {
  int width = 0;
  int height = 0;
  std::unique_ptr<std::uint8_t, decltype(&std::free)> rgb{nullptr, std::free};  // Row by row.
};

/// Has no pixels unless the bytes are a sound PNG or JPEG image that fits in memory.
Image decode_image(std::string_view bytes);

/// False unless the zlib stream expands to just the size of `into`.
bool inflate_zlib(std::string_view packed, std::span<char> into);

/// Removes enough of `text` to give `bytes` or up to two more, or all of it. Blanks and padding may
/// be anywhere.
std::string take_base64(std::string_view& text, std::size_t bytes = SIZE_MAX);

/// Turns "%20" and the like into their bytes.
std::string percent_decoded(std::string_view text);
/// One word of printable ASCII.
std::string percent_encoded(std::string_view text);

/// A channel's light, from 0 to 1, and its sRGB value in the same range.
double srgb_from_linear(double light);
double linear_from_srgb(double value);

}  // namespace alphasolid
