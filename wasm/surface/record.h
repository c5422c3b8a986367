#pragma once

#include <array>
#include <string>
#include <vector>

#include "surface/mesh_record.h"

/// Arrays of a SurfaceRecord whose size is not known beforehand. Reading throws InputError.
namespace alphasolid {

template <class Arrays>
const auto& array_named(const Arrays& arrays, const std::string& name) {
  const auto found = arrays.find(name);
  expect_sound(found != arrays.end(), "its array " + name + " is wrong");
  return found->second;
}

/// Points, triangles and the like, one after another.
template <class Number, class Item>
void record_items(std::vector<Number>& numbers, const std::vector<Item>& items) {
  for (const Item& item : items) numbers.insert(numbers.end(), item.begin(), item.end());
}

inline std::vector<Vec3> recorded_points(const SurfaceRecord& record, const std::string& name) {
  const std::vector<double>& numbers = array_named(record.reals, name);
  expect_sound(numbers.size() % 3 == 0, "its array " + name + " is wrong");
  std::vector<Vec3> points;
  for (std::size_t k = 0; k < numbers.size(); k += 3)
    expect_sound(points.emplace_back(&numbers[k]).allFinite(), "its array " + name + " is wrong");
  return points;
}

/// Groups of indices below `limit`.
template <std::size_t kSize>
std::vector<std::array<int, kSize>> recorded_indices(const SurfaceRecord& record,
                                                     const std::string& name, int limit) {
  const std::vector<int>& numbers = array_named(record.integers, name);
  expect_sound(numbers.size() % kSize == 0, "its array " + name + " is wrong");
  std::vector<std::array<int, kSize>> groups(numbers.size() / kSize);
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    expect_sound(numbers[k] >= 0 && numbers[k] < limit, "its array " + name + " is wrong");
    groups[k / kSize][k % kSize] = numbers[k];
  }
  return groups;
}

}  // namespace alphasolid
