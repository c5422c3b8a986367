#include "table/remove_table.h"

#include <algorithm>

#include "geometry/disjoint_sets.h"
#include "geometry/numerics/random.h"
#include "geometry/parallel.h"
#include "geometry/points/subsample.h"
#include "geometry/points/tangent_plane.h"

namespace alphasolid {
namespace {

/// Of points that are thinned to the most that a footprint needs.
double spacing_of(std::span<const Vec3> points) {
  constexpr int kMostPoints = 200'000, kProbes = 500;
  const std::vector<Vec3> some = at_most(points, kMostPoints);
  const std::vector<TangentPlane> planes =
      tangent_planes(at_most(some, kProbes), some, PointTree(some));
  return median_of(planes, &TangentPlane::radius) * std::sqrt(kPi / TangentPlane::kNeighbours);
}

Vec3 flattened(const Vec3& located) { return {located.x(), located.y(), 0}; }

std::vector<Vec3> between(std::vector<Vec3> located, double low, double high) {
  std::erase_if(located, [&](const Vec3& place) { return place.z() <= low || place.z() >= high; });
  return located;
}

/// The places of the points that all but touch the ground, but for those that fly alone.
std::vector<Vec3> feet_among(const std::vector<Vec3>& low, const Table& table, double spacing) {
  constexpr double kTouching = 2.5, kLonely = 2;  // In spacings.
  const std::vector<Vec3> some =
      between(low, 0, table.band + kTouching * std::max(spacing, table.band / 4));
  const std::vector<Vec3> even = picked(low, one_per_cell(low, spacing / 2));
  const std::vector<TangentPlane> planes = tangent_planes(some, even, PointTree(even));
  std::vector<Vec3> feet;
  for (int i = 0; i < count(some); ++i) {
    // On the plane of its neighbours, so that the outline does not take the outermost noise.
    if (planes[i].spacing() < kLonely * spacing && planes[i].roughness < 0.3 * planes[i].radius &&
        std::abs(planes[i].offset) < 3 * planes[i].roughness + 0.01 * spacing)
      feet.push_back(flattened(some[i] - planes[i].offset * planes[i].normal));
  }
  return picked(feet, one_per_cell(feet, spacing));
}

/// What the scan says of each square of the ground.
class Plan {
 public:
  /// `feet` are the places of the points that all but touch the ground.
  Plan(const std::vector<Vec3>& feet, double spacing) {
    constexpr double kMostCells = 600;
    Eigen::AlignedBox2d box;
    for (const Vec3& foot : feet) box.extend(foot.head<2>());
    side_ = std::max(2 * spacing, box.sizes().maxCoeff() / kMostCells);
    corner_ = box.min().array() - 2 * side_;
    width_ = static_cast<int>(box.sizes().x() / side_) + 5;
    cells_.resize(width_ * (static_cast<int>(box.sizes().y() / side_) + 5));
  }

  struct Cell {
    bool touched = false;  // By the object.
    bool covered = false;  // By the object, at any height.
    bool open = false;     // The table was seen there, or the object's own underside was.
    bool base = false;
  };

  int size() const { return count(cells_); }
  double side() const { return side_; }
  Cell& operator[](int cell) { return cells_[cell]; }

  Vec2 centre_of(int cell) const {
    const int row = cell / width_;
    return corner_ + side_ * Vec2(cell % width_ + 0.5, row + 0.5);
  }

  /// Null outside the plan.
  Cell* at(const Vec2& place) {
    const Vec2 scaled = (place - corner_) / side_;
    const int height = size() / width_;
    if (!(scaled.x() >= 0 && scaled.x() < width_ && scaled.y() >= 0 && scaled.y() < height))
      return nullptr;
    return &cells_[static_cast<int>(scaled.y()) * width_ + static_cast<int>(scaled.x())];
  }

  bool any_near(const Vec2& place, bool Cell::*flag) {
    for (int k = 0; k < 9; ++k) {
      const int row = k / 3;
      const Cell* cell = at(place + side_ * Vec2(k % 3 - 1, row - 1));
      if (cell != nullptr && cell->*flag) return true;
    }
    return false;
  }

  /// Whether most ways out lead to the object's outline. Under an overhang, half lead away.
  bool is_enclosed(int cell) {
    constexpr int kRays = 12, kMostEscapes = 4;
    int escapes = 0;
    for (int ray = 0; ray < kRays && escapes <= kMostEscapes; ++ray) {
      const Vec2 step =
          side_ / 2 * Vec2(std::cos(2 * kPi * ray / kRays), std::sin(2 * kPi * ray / kRays));
      Vec2 place = centre_of(cell);
      const Cell* reached = at(place);
      while (reached != nullptr && !reached->touched && !reached->open) reached = at(place += step);
      // The outline has small gaps. A way that ends at once has not come through one.
      const bool through_gap =
          (place - centre_of(cell)).norm() > 2 * side_ && any_near(place, &Cell::touched);
      escapes += (reached != nullptr && reached->touched) || through_gap ? 0 : 1;
    }
    return escapes <= kMostEscapes;
  }

 private:
  double side_;
  Vec2 corner_;
  int width_;
  std::vector<Cell> cells_;
};

/// The table was seen in a square if its points are nearer than the object's feet. Those right at
/// the feet do not count: they may be the bottom of a wall.
void mark_open(Plan& plan, const std::vector<Vec3>& feet, std::vector<Vec3> seen) {
  const PointTree near_feet(feet);
  std::erase_if(seen, [&](const Vec3& place) {
    return near_feet.nearest(place).squared_distance < square(1.5 * plan.side());
  });
  if (seen.empty()) return;
  const PointTree near_seen(seen);
  parallel_for(plan.size(), [&](int cell) {
    const Vec3 centre(plan.centre_of(cell).x(), plan.centre_of(cell).y(), 0);
    if (near_seen.nearest(centre).squared_distance < near_feet.nearest(centre).squared_distance)
      plan[cell].open = true;
  });
}

}  // namespace

Flags table_points(std::span<const Vec3> points, const Table& table) {
  const double bump = std::max(3 * table.band, 0.04 * table.height);  // Nothing lower is an object.
  const auto is_object = [&](const Vec3& place) {
    return place.z() > bump && table.outline.holds(place, 0);
  };
  Flags flagged(points.size());
  std::vector<int> doubtful;
  std::vector<Vec3> risen;
  for (int i = 0; i < count(points); ++i) {
    const Vec3 place = table.ground.locate(points[i]);
    flagged[i] = place.z() <= table.band;
    if (flagged[i] == 0) risen.push_back(place);
    if (flagged[i] == 0 && !is_object(place)) doubtful.push_back(i);
  }
  if (doubtful.empty() || count(risen) < TangentPlane::kNeighbours) return flagged;

  // A point that is low, or beside the table, stays if a chain of neighbours leads to an object.
  const double reach = 2 * spacing_of(risen);
  if (!(reach > 0)) return flagged;
  const std::vector<Vec3> nodes = picked(risen, one_per_cell(risen, reach / 3));
  const PointTree tree(nodes);
  DisjointSets chains(count(nodes) + 1);
  const int objects = count(nodes);
  std::vector<Neighbour> near;
  for (int node = 0; node < count(nodes); ++node) {
    if (is_object(nodes[node])) {
      chains.unite(node, objects);
      continue;
    }
    // What overhangs the table's edge may be sparse, and must not be lost for that.
    tree.within(nodes[node], nodes[node].z() > bump ? 3 * reach : reach, near);
    for (const Neighbour& other : near) chains.unite(node, other.index);
  }
  for (const int i : doubtful)
    flagged[i] =
        chains.find(tree.nearest(table.ground.locate(points[i])).index) != chains.find(objects);
  return flagged;
}

std::vector<Vec3> footprint(std::span<const Vec3> object, std::span<const Vec3> seen,
                            const Table& table) {
  std::vector<Vec3> located, seen_places;
  for (const Vec3& point : object) located.push_back(table.ground.locate(point));
  // Walls are often scanned more thinly than the top.
  const std::vector<Vec3> low = between(located, table.band, table.band + table.height / 4);
  if (count(low) < TangentPlane::kNeighbours) return {};
  const double spacing = spacing_of(low);
  std::vector<Vec3> feet = spacing > 0 ? feet_among(low, table, spacing) : std::vector<Vec3>();
  if (feet.empty()) return {};
  for (const Vec3& point : seen)
    if (const Vec3 place = table.ground.locate(point); std::abs(place.z()) < table.band)
      seen_places.push_back(flattened(place));

  Plan plan(feet, spacing);
  for (const Vec3& foot : feet) plan.at(foot.head<2>())->touched = true;
  for (const Vec3& place : located)
    if (Plan::Cell* cell = plan.at(place.head<2>())) {
      cell->covered = true;
      cell->open = cell->open || place.z() < table.band;
    }
  const auto is_underside = [&](const Vec2& place) {
    return plan.any_near(place, &Plan::Cell::open);
  };
  std::erase_if(feet, [&](const Vec3& foot) { return is_underside(foot.head<2>()); });
  if (feet.empty()) return {};
  Flags underside(plan.size());
  for (int cell = 0; cell < plan.size(); ++cell)
    underside[cell] = is_underside(plan.centre_of(cell));
  mark_open(plan, feet, std::move(seen_places));

  std::vector<Vec3> base;
  Random random(1);
  for (int cell = 0; cell < plan.size(); ++cell) {
    const Vec2 centre = plan.centre_of(cell);
    if (plan.any_near(centre, &Plan::Cell::open) || plan[cell].touched || underside[cell] != 0 ||
        !plan.any_near(centre, &Plan::Cell::covered) || !plan.is_enclosed(cell))
      continue;
    plan[cell].base = true;
    for (const Vec2& quarter : {Vec2(-1, -1), Vec2(1, -1), Vec2(-1, 1), Vec2(1, 1)})
      base.push_back(
          table.ground.at(centre + plan.side() / 4 * (quarter + random.in_cube().head<2>() / 2)));
  }
  // The outline itself, as far as it is joined to some base.
  for (bool grew = true; grew;) {
    grew = false;
    for (int cell = 0; cell < plan.size(); ++cell)
      if (plan[cell].touched && !plan[cell].base &&
          plan.any_near(plan.centre_of(cell), &Plan::Cell::base))
        grew = plan[cell].base = true;
  }
  for (const Vec3& foot : feet)
    if (plan.at(foot.head<2>())->base) base.push_back(table.ground.at(foot.head<2>()));
  return base;
}

}  // namespace alphasolid
