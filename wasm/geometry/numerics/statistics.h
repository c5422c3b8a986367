#pragma once

#include <algorithm>
#include <vector>

namespace alphasolid {

/// The value that this `share` of the values lie below. There must be at least one.
template <class Value>
Value quantile(std::vector<Value> values, double share) {
  const auto at = values.begin() + static_cast<int>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

template <class Value>
Value median(std::vector<Value> values) {
  return quantile(std::move(values), 0.5);
}

}  // namespace alphasolid
