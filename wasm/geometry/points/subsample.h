#pragma once

#include <span>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// Up to `most` of the points, one at random from each run of them, so that density is kept and no
/// pattern of the scanner's rows can alias.
std::vector<Vec3> at_most(std::span<const Vec3> points, int most);

/// The index of the first point in each cube of a grid, which evens the density out.
std::vector<int> one_per_cell(std::span<const Vec3> points, double side);

/// The side of the cubes for which one_per_cell gives about `cells` of a surface's points.
/// Zero if the points are all the same.
double side_for(std::span<const Vec3> points, int cells);

template <class Item>
std::vector<Item> picked(const std::vector<Item>& items, std::span<const int> indices) {
  std::vector<Item> chosen;
  chosen.reserve(indices.size());
  for (const int index : indices) chosen.push_back(items[index]);
  return chosen;
}

}  // namespace alphasolid
