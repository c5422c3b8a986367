#pragma once

#include <limits>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// A gap for what single precision cannot hold.
inline float narrowed(double value) {
  return std::abs(value) <= std::numeric_limits<float>::max()
             ? static_cast<float>(value)
             : std::numeric_limits<float>::quiet_NaN();
}

/// Narrows a field's values to single precision. Those that differ only in their last digits, as
/// times of day do, are counted from the first of them instead.
class FieldColumn {
 public:
  explicit FieldColumn(int column) : column_(column) {}
  int column() const { return column_; }

  void add(double value, std::vector<float>& values) {
    if (std::isnan(origin_) && std::isfinite(value)) origin_ = std::trunc(value);
    if (origin_ != 0 && std::isfinite(value)) {
      spread_ = std::max(spread_, std::abs(value - origin_));
      rounding_ = std::max(rounding_, std::abs(narrowed(value) - value));
      if (spread_ > kNarrowSpread * std::abs(origin_)) count_from_zero(values);
    }
    values.push_back(narrowed(value - origin_));
  }

  /// What the values count from.
  double finish(std::vector<float>& values) {
    if (!(rounding_ > kHarmlessRounding * spread_ && spread_ > 0)) count_from_zero(values);
    return origin_;
  }

 private:
  /// Single precision has a thousand steps across a spread of this share of the values.
  static constexpr double kNarrowSpread = 1e-4;
  static constexpr double kHarmlessRounding = 1e-3;

  void count_from_zero(std::vector<float>& values) {
    if (origin_ != 0)
      for (float& value : values) value = narrowed(value + origin_);
    origin_ = 0;
  }

  int column_;
  double origin_ = std::numeric_limits<double>::quiet_NaN();  // Until there is a value.
  double spread_ = 0;
  double rounding_ = 0;
};

}  // namespace alphasolid
