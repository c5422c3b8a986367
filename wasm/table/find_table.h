#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "table/ground.h"

namespace alphasolid {

/// A convex polygon round places on the ground, by how far they reach in each of some directions.
struct Outline {
  static constexpr int kDirections = 24;
  static Vec2 direction(int k);

  Outline() = default;
  /// A few of them may be left outside. There must be one.
  explicit Outline(const std::vector<Vec3>& places);
  bool holds(const Vec3& place, double margin) const;

  std::array<double, kDirections> reaches{};
};

/// What something stands on.
struct Table {
  Ground ground;
  double band;        // The table's own points lie up to this far above the ground.
  double height = 0;  // Of what stands on it.
  Outline outline;
};

/// Finds a smooth sheet that things rise from and that goes on round them. A part's own base does
/// not go on round it, and its flange has an underside.
std::optional<Table> find_table(std::span<const Vec3> points);

}  // namespace alphasolid
