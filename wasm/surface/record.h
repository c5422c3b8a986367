#pragma once

#include <array>
#include <string>
#include <vector>

#include "geometry/error.h"
#include "surface/surface.h"

/// Fills a SurfaceRecord, and reads one that may come from a damaged file.
namespace alphasolid {

inline void check_record(bool holds) {
  if (!holds) throw InputError("The model is damaged. Fit its scan and save it again.");
}

template <class Arrays>
const auto& array_named(const Arrays& arrays, const std::string& name) {
  const auto found = arrays.find(name);
  check_record(found != arrays.end());
  return found->second;
}

/// Points, triangles and the like, one after another.
template <class Number, class Item>
void record_items(std::vector<Number>& numbers, const std::vector<Item>& items) {
  for (const Item& item : items) numbers.insert(numbers.end(), item.begin(), item.end());
}

inline std::vector<Vec3> recorded_points(const SurfaceRecord& record, const std::string& name) {
  const std::vector<double>& numbers = array_named(record.reals, name);
  check_record(numbers.size() % 3 == 0);
  std::vector<Vec3> points;
  for (std::size_t k = 0; k < numbers.size(); k += 3)
    check_record(points.emplace_back(&numbers[k]).allFinite());
  return points;
}

/// Groups of indices below `limit`.
template <std::size_t kSize>
std::vector<std::array<int, kSize>> recorded_indices(const SurfaceRecord& record,
                                                     const std::string& name, int limit) {
  const std::vector<int>& numbers = array_named(record.integers, name);
  check_record(numbers.size() % kSize == 0);
  std::vector<std::array<int, kSize>> groups(numbers.size() / kSize);
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    check_record(numbers[k] >= 0 && numbers[k] < limit);
    groups[k / kSize][k % kSize] = numbers[k];
  }
  return groups;
}

}  // namespace alphasolid
