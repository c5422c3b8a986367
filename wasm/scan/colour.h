#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include "scan/scan.h"

namespace alphasolid {

constexpr std::array<std::string_view, 3> kColourChannels = {"red", "green", "blue"};

/// Which three of a list of fields are its colour.
class Colours {
 public:
  /// The fields must outlive this.
  explicit Colours(const std::vector<Field>& fields) {
    for (const Field& field : fields)
      for (int k = 0; k < 3; ++k)
        if (field.name == kColourChannels[k]) channels_[k] = &field;
  }

  bool present() const { return std::count(channels_.begin(), channels_.end(), nullptr) == 0; }
  bool includes(const Field& field) const {
    return present() && std::count(channels_.begin(), channels_.end(), &field) > 0;
  }

  /// In sRGB. A gap is light grey.
  std::array<std::uint8_t, 3> at(int item) const {
    constexpr float kGrey = 200;
    std::array<std::uint8_t, 3> colour{};
    for (int k = 0; k < 3; ++k) {
      const float value = channels_[k]->values[item];
      colour[k] = std::lround(std::isnan(value) ? kGrey : std::clamp(value, 0.0F, 255.0F));
    }
    return colour;
  }

 private:
  std::array<const Field*, 3> channels_{};
};

}  // namespace alphasolid
